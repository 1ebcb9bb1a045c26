"""A browser, as its user works it."""

from selenium import webdriver
from selenium.common import WebDriverException
from selenium.webdriver.common.by import By

from tests.kit.field_process import wait_for
from ui.server.context import COOKIE

PHONE, DESKTOP = (390, 844), (1366, 768)
SWITCHES = (
    *(
        "--headless=new",
        "--hide-scrollbars",
        "--disable-gpu",
        "--disable-dev-shm-usage",
        "--no-first-run",
        "--no-proxy-server",
    ),
    *("--disable-background-networking", "--disable-component-update", "--disable-sync", "--no-pings"),
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    "--disable-features=MediaRouter,DialMediaRouteProvider,OptimizationHints,AutofillServerCommunication,"
    "BackForwardCache,RenderDocument,SpareRendererForSitePerProcess",
)


class Browser:
    def __init__(self, binary, driver, *, sandbox):
        options = webdriver.ChromeOptions()
        options.binary_location = binary
        for switch in (*SWITCHES, *(() if sandbox else ("--no-sandbox",))):
            options.add_argument(switch)
        options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
        # With the driver's path given, Selenium looks for nothing to download.
        self.driver = webdriver.Chrome(options, webdriver.ChromeService(driver))
        self.resize(DESKTOP)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.driver.quit()

    def reset(self):
        self.driver.get("about:blank")
        self.driver.execute_cdp_cmd("Network.clearBrowserCookies", {})
        self.resize(DESKTOP)
        self.errors()

    def resize(self, size):
        metrics = {"width": size[0], "height": size[1], "deviceScaleFactor": 1, "mobile": False}
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)

    def sign_in(self, client):
        self.driver.execute_cdp_cmd("Network.setCookie", {"name": COOKIE, "value": client.token, "url": client.url})

    def visit(self, server, page, name="viewer"):
        self.sign_in(server.client(name, ""))
        self.open(f"{server.url}/terminals/{page}")

    def open(self, url):
        self.driver.get(url)
        wait_for(lambda: self.run("return document.querySelector('#live')?.hasChildNodes() ?? true"), url)

    def run(self, script, *arguments):
        return self.driver.execute_script(script, *arguments)

    def texts(self, selector):
        """Of what can be seen."""
        found = "[...document.querySelectorAll(arguments[0])].filter(each => each.checkVisibility())"
        try:
            texts = self.run(f"return {found}.map(each => each.innerText ?? each.textContent)", selector)
        except WebDriverException:  # The page is being left.
            return []
        return [" ".join(text.split()) for text in texts]

    def see(self, selector, words=""):
        wait_for(lambda: any(words in text for text in self.texts(selector)), f"{words!r} in {selector}")

    def click(self, selector):
        self.find(selector).click()

    def find(self, selector):
        return self.driver.find_element(By.CSS_SELECTOR, selector)

    def values(self):
        """Of the form that enters things."""
        each = "[each.name, each.type === 'checkbox' ? each.checked : each.value]"
        return dict(self.run(f"return [...document.querySelectorAll('form.entry [name]')].map(each => {each})"))

    def submit(self, **fields):
        for name, value in fields.items():
            field = self.driver.find_element(By.CSS_SELECTOR, f"[name={name}]:not([type=hidden])")
            if field.tag_name == "input":
                field.clear()
            field.send_keys(value)
        field.find_element(By.XPATH, "ancestor::form//button").click()

    def errors(self):
        return [entry["message"] for entry in self.driver.get_log("browser")]
