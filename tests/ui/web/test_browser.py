"""The pages in Chromium, as people use them."""

from selenium.webdriver.common.by import By

from ars.runtime.people.accounts import Accounts
from ctc.model.scenario import Trouble
from tests.kit.field_process import wait_for
from tests.kit.server import PASSWORD, Server
from tests.ui.web.browsing import DESKTOP, PHONE
from tests.ui.web.reading import at, inject
from ui.web.menus import SCREENS

MARKUP = """<b id="typed">'&amp;"</b><script>document.title='ran'</script> {name}"""


def test_every_screen_fits_a_phone_and_a_desktop_and_takes_nothing_from_elsewhere(browser, server):
    server.run_until(at(8, 5))
    inject(server, Trouble.STATION, "A")
    assert server.client("supervisor").post("/notices", json={"text": "w" * 200}).status_code == 200
    browser.sign_in(server.client("supervisor", ""))
    for screen in ("menu", *SCREENS):
        browser.open(f"{server.url}/terminals/{screen}?station=B&train=1")
        assert browser.texts("main table, main svg, main .tiles, main .empty"), screen
        for size in (PHONE, DESKTOP):
            browser.resize(size)
            assert browser.run("return document.documentElement.scrollWidth") <= size[0], (screen, size)
        fetched = browser.run("return performance.getEntriesByType('resource').map(each => each.name)")
        assert fetched and all(name.startswith(server.url) for name in fetched)
        assert browser.errors() == []


def test_a_phone_shows_the_present_and_the_forecast_without_scrolling_the_graph(browser, server):
    server.run_until(at(8, 5))
    browser.visit(server, "graph?station=B")
    browser.resize(PHONE)
    wait_for(lambda: browser.run("return document.querySelector('.graph > svg').viewBox.baseVal.width") < PHONE[0])
    assert "08:30" in browser.texts(".graph text")
    assert browser.run("return document.querySelector('.graph > svg').getBoundingClientRect().right") <= PHONE[0]


def test_a_long_class_name_is_not_cut_off_on_a_phone(browser, server):
    server.run_until(at(8, 5))
    browser.visit(server, "trains")
    browser.resize(PHONE)
    hidden = """
        const name = document.querySelector("small.class");
        name.textContent = "Tze-Chiang diesel";
        return name.scrollWidth - name.clientWidth;
    """
    assert browser.run(hidden) == 0


def test_a_terminal_is_logged_in_set_up_and_shows_a_train_move(browser, server):
    browser.open(server.url)
    browser.submit(name="viewer", password="not the password")
    browser.see("output", "he name or the password is wrong")
    browser.submit(password=PASSWORD)
    browser.see("h2", "Set this terminal up as")
    browser.click("option[value=B]")
    browser.see("[href*='type=C&station=B']")
    browser.click("a.kind[href*='type=A']")
    browser.see("h1", "Birch")
    assert browser.texts(".names a") == ["Alder", "Birch", "Hazel", "Cedar"]

    server.run_until(at(8, 4, 30))
    browser.see(".place:has([aria-current]) .occupied .plate.onward", "1")
    browser.see(".place:last-child .plate.back", "2")
    browser.resize(PHONE)
    tops = browser.run("return [...document.querySelectorAll('.place')].map(each => each.offsetTop)")
    assert tops == sorted(set(tops)), "on a phone the line runs down the screen"
    browser.click(".plate.onward")
    browser.see(".facts", "Next stop Cedar")
    assert "type=A" in browser.run("return document.querySelector('#live a').href")
    browser.click(".language")
    browser.see(".facts", "下一停車站")
    assert browser.texts(".type b") == ["A"]
    browser.click("header button")
    browser.see("[name=password]")


def test_a_board_greys_out_while_there_is_no_centre_and_comes_back_by_itself(browser, server):
    def look():
        return browser.run("return getComputedStyle(document.querySelector('#live')).filter")

    browser.visit(server, "board?type=F&station=B&lang=zh_TW")
    assert (look(), browser.texts(".warning"), browser.texts(".clock")) == ("none", [], ["07:59:30"])
    server.stop_centre()
    browser.see(".warning", "資料已過時")
    assert look() == "grayscale(1)"
    assert "07:59:30" in browser.texts(".warning")[0] and "centre" not in browser.texts(".warning")[0]
    server.start_centre()
    wait_for(lambda: look() == "none")


def test_a_board_greys_out_when_the_centre_hangs_and_when_the_server_goes(browser, tmp_path):
    with Server(tmp_path) as server:
        browser.visit(server, "board?station=B")
        server.live.ask(lambda _: browser.see(".warning", "The server does not answer")).result()
        wait_for(lambda: not browser.texts(".warning"))
    browser.see(".warning", "Out of date")


def test_what_is_typed_at_the_console_reaches_the_board_as_text(browser, server):
    browser.visit(server, "console", "dispatcher")
    browser.submit(train="77", late_min="12")
    browser.see("output", "here is no train 77 today")
    browser.submit(train="1", late_min="12", text=MARKUP)
    browser.see("#live td", MARKUP)
    for page in ("board?station=B", "train?train=1", "arrivals?station=B"):
        browser.open(f"{server.url}/terminals/{page}")
        browser.see("#live .message", MARKUP)
        browser.see("#live .badge", "12 min late")
        assert not browser.driver.find_elements(By.ID, "typed") and browser.driver.title != "ran"
    browser.open(f"{server.url}/terminals/console")
    browser.click("#live form button")
    browser.see("#live", "No notices")

    browser.open(f"{server.url}/terminals/train")
    browser.submit(train='"><b id=typed>')
    browser.see(".empty", '"><b id=typed>')
    assert not browser.driver.find_elements(By.ID, "typed")


def test_a_terminal_that_is_always_on_works_until_its_token_is_revoked(browser, server):
    with Accounts(server.database) as accounts:
        token = accounts.open_session("viewer", life_s=365 * 86_400)
        browser.open(f"{server.url}/terminals/board?type=F&station=C")
        browser.click("summary")
        browser.submit(token=token)
        browser.see(".board h2", "Towards Damson")
        assert browser.texts("nav a, form") == []
        accounts.revoke("viewer")
    browser.see("[name=password]")
