"""The forms in Chromium, worked by people in a hurry."""

from threading import Event
from unittest.mock import patch

from selenium.webdriver import ActionChains, Keys

from ars.runtime.people.accounts import Accounts
from ctc.model.scenario import Trouble
from tests.kit.field_process import PATIENCE_S, wait_for
from tests.ui.web.reading import enter, inject
from ui.web.store import Shelf


def told(client):
    return [notice["wording"] for notice in client.get("/notices").json()]


def test_the_console_shows_a_trains_stored_notice_and_sends_only_what_is_changed(browser, server):
    desk = server.client("other")
    enter(desk, train="1", cancelled=True, late_min=5)
    browser.visit(server, "console", "dispatcher")
    browser.find("[name=train]").send_keys("１")
    wait_for(lambda: browser.values()["cancelled"] and browser.values()["late_min"] == "5")
    enter(desk, train="1", late_min=8)
    browser.submit(text="Buses run", hours="１２")
    browser.see("#live td", "Cancelled · 8 min late · Buses run")
    assert told(desk)[0]["hours"] == 12 and browser.values()["train"] == ""

    wait_for(lambda: not browser.texts(".settling"))
    browser.click("[data-fill]")
    wait_for(lambda: browser.values()["text"] == "Buses run")
    browser.click("[name=cancelled]")
    browser.submit(late_min="soon")
    assert "whole number" in browser.find("[name=late_min]").get_property("validationMessage")
    browser.submit(late_min=Keys.BACKSPACE)
    wait_for(lambda: [(n["cancelled"], n["late_min"], n["text"]) for n in told(desk)] == [(False, None, "Buses run")])


def test_a_remark_on_a_fault_is_added_to_the_cause_that_the_form_shows(browser, server):
    technician = server.client("technician")
    inject(server, Trouble.STATION, "A")
    wait_for(lambda: technician.put("/faults/1/finding", json={"cause": "A fuse"}).is_success)
    browser.visit(server, "faults", "technician")
    browser.click("[data-fill]")
    wait_for(lambda: browser.values() == {"number": "1", "cause": "A fuse", "remark": ""})
    browser.submit(number="１", remark="<b>Changed</b>")
    browser.see("#live td", "Cause A fuse Remark <b>Changed</b>")


def test_a_double_click_withdraws_one_notice(browser, server):
    desk = server.client("dispatcher")
    for text in "abc":
        enter(desk, text=text)
    browser.visit(server, "console", "dispatcher")
    place = browser.find("#live form button").rect

    def click(count):
        for kind in ("mousePressed", "mouseReleased"):
            event = {"type": kind, "x": place["x"] + 9, "y": place["y"] + 9, "button": "left", "clickCount": count}
            browser.driver.execute_cdp_cmd("Input.dispatchMouseEvent", event)

    click(1)
    wait_for(lambda: len(browser.texts("#live form")) == 2 and not browser.texts(".settling"))
    click(2)
    browser.submit(text="d")
    wait_for(lambda: told(desk)[-1]["text"] == "d")
    assert [each["text"] for each in told(desk)] == ["a", "b", "d"]


def test_a_slow_save_says_so_is_sent_once_and_keeps_what_was_typed_since(browser, server):
    browser.visit(server, "console", "dispatcher")
    answer, write = Event(), Shelf.write

    def slowly(*arguments):
        answer.wait(PATIENCE_S)
        return write(*arguments)

    with patch.object(Shelf, "write", slowly):
        browser.submit(train="1", text="First")
        browser.see("output", "Sending")
        browser.find("[name=text]").send_keys(" and more", Keys.ENTER)
        answer.set()
        browser.see("output", "not what you have typed since")
    assert (browser.values()["train"], browser.values()["text"]) == ("1", "First and more")
    assert [each["text"] for each in told(server.client("viewer"))] == ["First"]


def test_a_station_is_chosen_by_typing_its_name_and_the_terminal_stays_at_its_own(browser, shared_server):
    def own():
        return {
            link.split("?")[1] for link in browser.run("return [...document.querySelectorAll('nav a')].map(String)")
        }

    browser.visit(shared_server, "arrivals?type=A&station=B")
    browser.run("window.stayed = true; document.querySelector('select').focus()")
    ActionChains(browser.driver).send_keys("Ced").perform()
    browser.see("form.alone button", "Show")
    assert browser.run("return window.stayed")
    ActionChains(browser.driver).send_keys(Keys.ENTER).perform()
    browser.see("h1", "Cedar")
    assert own() == {"type=A&station=B&lang=en"}

    browser.open(f"{shared_server.url}/terminals/timetable?station=B")
    browser.submit(at="Ced", to="Dam")
    browser.see("h1", "Cedar → Damson")
    assert own() == {"station=B&lang=en"}


def test_logging_out_of_one_terminal_leaves_its_token_to_the_others(browser, shared_server):
    other = shared_server.client()
    with Accounts(shared_server.database) as accounts:
        other.token = accounts.open_session("viewer", life_s=365 * 86_400)
    browser.sign_in(other)
    browser.open(f"{other.url}/terminals/menu")
    browser.click("header button")
    browser.see("[name=password]")
    assert other.get("/session", headers={"Authorization": f"Bearer {other.token}"}).status_code == 200


def test_logging_out_ends_only_a_session_that_this_browser_opened(shared_server):
    own, borrower = shared_server.client(), shared_server.client()
    token, address = own.log_in("viewer").json()["token"], f"{own.url}/terminals/token"
    assert borrower.post(address, json={"token": token}).status_code == 204
    for client, status in ((borrower, 200), (own, 401)):
        assert client.delete(address).status_code == 204 and not client.cookies
        assert client.get("/session", headers={"Authorization": f"Bearer {token}"}).status_code == status
