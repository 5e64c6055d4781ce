"""A real `linewright serve`, and a real browser on it. The benchmark uses these too."""

import re
import shutil
import subprocess
import sys
from urllib.parse import urljoin, urlsplit

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
_QUIET = (
    "--disable-background-networking --disable-component-update --disable-sync --no-first-run "
    "--disable-quic --disable-gpu"
).split()


def launch(playwright):
    return playwright.chromium.launch(executable_path=CHROMIUM, args=_QUIET)


class Server:
    def __init__(self, folder):
        self._folder, self._process, self._port = folder, None, 0

    def start(self, *options, author="engineer"):
        """After a stop, on the same port."""
        named = ["--author", author] if author else []
        serve = [*named, "serve", "--no-browser", "--port", str(self._port)]
        self._process = subprocess.Popen(
            [sys.executable, "-u", "-m", "linewright.cli", *serve, *options],
            cwd=self._folder,
            stdout=subprocess.PIPE,
            text=True,
        )
        self.url = re.search(r"http://\S+", self._process.stdout.readline())[0]
        self._port = urlsplit(self.url).port

    def stop(self):
        if self._process:
            self._process.kill()
            self._process.communicate()
            self._process = None


class Driver:
    """Each action returns once the page has done all that it set off."""

    def __init__(self, page, server):
        self.page, self.server = page, server

    def __getitem__(self, selector):
        return self.page.locator(selector)

    def open(self, path=None):
        self.page.goto(self.server.url)
        if path:
            self.settle()
            self.page.goto(urljoin(self.server.url, path))
        self.settle()

    def settle(self):
        self["body[aria-busy=false], #question[open]"].first.wait_for()

    def press(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)
            self.settle()

    def type(self, text):
        self.page.keyboard.type(text)

    def fill(self, *fields):
        """Type into one field after another, and press Enter."""
        for index, text in enumerate(fields):
            if index:
                self.page.keyboard.press("Tab")
            self.type(text)
        self.press("Enter")

    def answer(self, key="Enter"):
        self["#question[open]"].wait_for()
        self.page.keyboard.press(key)
        self["body[aria-busy=false]"].wait_for()

    def click(self, name, role="button"):
        self.page.get_by_role(role, name=name).first.click()
        self.settle()

    def task(self, task):
        return self[f'#stage [data-task="{task}"]'].first

    def station(self, station):
        return self[f'#stage [data-station="{station}"]']

    def select(self, *tasks):
        for index, task in enumerate(tasks):
            self.task(task).click(modifiers=["Control"] if index else [])
            self.settle()

    def carry(self, task, target):
        """Drag a task over `target`, and hold it there."""
        self.task(task).hover()
        self.page.mouse.down()
        box = target.bounding_box()
        self.page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2, steps=3)

    def drop(self):
        self.page.mouse.up()
        self.settle()

    def drop_file(self, name, text):
        files = self.page.evaluate_handle(
            """([name, text]) => {
                const files = new DataTransfer();
                files.items.add(new File([text], name));
                return files;
            }""",
            [name, text],
        )
        self["#drop"].dispatch_event("drop", {"dataTransfer": files})

    def marked(self, mark, attribute="task"):
        found = self[f"#stage .{mark}[data-{attribute}]"]
        return set(found.evaluate_all(f"all => all.map(each => each.dataset.{attribute})"))
