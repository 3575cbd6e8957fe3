// Uses the sample's page as a person would. See .ci/test-in-browser.
"use strict";

const assert = require("node:assert/strict");
const fs = require("node:fs");
const { chromium } = require("playwright-core");

const [address, executablePath] = process.argv.slice(2);
const file = (name, mimeType, text) => ({ name, mimeType, buffer: Buffer.from(text) });
const SCRIPT = "<script>localStorage.ran = 'yes'</script>";
const AWKWARD = "<img src=x onerror=alert(1)> é+50%.bin";
const NOTES = Array.from({ length: 9 }, (_, i) => file(`note ${i}.txt`, "text/plain", `note ${i}`));

const text = (page, expected) => page.getByText(expected, { exact: true }).waitFor();
const names = (page) => page.locator("li a").allTextContents();
const focused = (page) => page.evaluate(() => document.activeElement.ariaLabel ?? document.activeElement.id);

async function screenshot(page, name) {
  if (process.env.SCREENSHOTS) {
    await page.screenshot({ path: `${process.env.SCREENSHOTS}/${name}.png`, fullPage: true });
  }
}

async function upload(page, files, expected) {
  await page.setInputFiles("#picker", files);
  await text(page, expected);
}

async function worksByKeyboard(page) {
  await text(page, "There are no documents yet. Upload one to see it here.");
  await screenshot(page, "empty");
  await page.keyboard.press("Tab");
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), page.keyboard.press("Space")]);
  await chooser.setFiles(file("a.txt", "text/plain", "a".repeat(1536)));
  await text(page, "Uploaded 1 of 1.");
  assert.match(await page.locator("li .quiet").textContent(), /^1\.5 KB · \w{3} \d+, \d{4}, \d+:\d\d\s[AP]M$/);

  await page.keyboard.press("Tab");
  await page.keyboard.press("Tab");
  assert.equal(await focused(page), "Delete a.txt");
  page.once("dialog", (dialog) => dialog.dismiss());
  await page.keyboard.press("Enter");
  assert.deepEqual(await names(page), ["a.txt"]);
  page.once("dialog", (dialog) => dialog.accept());
  await page.keyboard.press("Enter");
  await text(page, "Deleted a.txt.");
  assert.equal(await focused(page), "heading");
  assert.ok(await page.isVisible("#empty"));
}

async function showsProgress(page) {
  const network = await page.context().newCDPSession(page);
  const limit = (uploadThroughput) => network.send("Network.emulateNetworkConditions",
    { offline: false, latency: 0, downloadThroughput: -1, uploadThroughput });
  await limit(2_000_000);
  await page.setInputFiles("#picker", file(AWKWARD, "application/zip", "x".repeat(3_000_000)));
  await page.waitForFunction(() => progress.position > 0.2 && progress.position < 1 && !progress.hidden);
  await screenshot(page, "uploading");
  await limit(-1);
  await text(page, "Uploaded 1 of 1.");
  assert.ok(await page.isHidden("#progress"));
}

async function takesADropAndShowsItOnTop(page) {
  await upload(page, [
    file("page.html", "text/html", SCRIPT),
    file("picture.svg", "image/svg+xml", `<svg xmlns="http://www.w3.org/2000/svg">${SCRIPT}</svg>`),
    ...NOTES,
  ], "Uploaded 11 of 11.");
  await page.reload();
  await page.getByRole("link", { name: AWKWARD }).waitFor();
  assert.deepEqual(await names(page), [AWKWARD, ...NOTES.map((note) => note.name)]);

  const dataTransfer = await page.evaluateHandle(() => {
    const dropped = new DataTransfer();
    dropped.items.add(new File(["z"], "zebra.txt"));
    return dropped;
  });
  await page.dispatchEvent("#drop-zone", "drop", { dataTransfer });
  await text(page, "Uploaded 1 of 1.");
  assert.equal((await names(page))[0], "zebra.txt");
  assert.equal(await page.locator(".badge:visible").count(), 1);
}

async function showsErrorsAlsoOnANarrowScreen(page) {
  await upload(page, [file(AWKWARD, "", "y".repeat(3_000_000)), file("x".repeat(120), "", "y".repeat(11 << 20))], "Uploaded 0 of 2.");
  assert.deepEqual(await page.locator("[role=alert] p").allTextContents(),
    [`${AWKWARD}: A document already has this name.`, `${"x".repeat(120)}: The upload is over the size limit.`]);
  await screenshot(page, "errors");
  await page.setViewportSize({ width: 320, height: 640 });
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 320);
  await screenshot(page, "narrow");

  await page.context().setOffline(true);
  await page.click("#next");
  await text(page, "The server cannot be reached.");
  await page.context().setOffline(false);
}

async function downloadsAndTurnsPages(page) {
  const [download] = await Promise.all([page.waitForEvent("download"), page.getByRole("link", { name: AWKWARD }).click()]);
  assert.equal(fs.readFileSync(await download.path(), "utf8"), "x".repeat(3_000_000));

  await page.click("#next");
  await page.getByRole("link", { name: "page.html" }).waitFor();
  assert.deepEqual(await names(page), ["page.html", "picture.svg", "zebra.txt"]);
  assert.ok(await page.isDisabled("#next"));

  // Even when it is shown and not saved, an uploaded script must not run in the application's origin.
  for (const link of await page.locator("li a").evaluateAll((links) => links.map((a) => a.href))) {
    const tab = await page.context().newPage();
    await tab.route("**", async (route) => {
      const response = await route.fetch();
      await route.fulfill({ response, headers: { ...response.headers(), "content-disposition": "inline" } });
    });
    assert.equal((await tab.goto(link)).status(), 200);
    assert.equal(await page.evaluate(() => localStorage.ran), undefined);
  }

  await page.click("#previous");
  await page.getByRole("link", { name: "note 3.txt" }).click();
  await text(page, "note 3");
}

(async () => {
  const browser = await chromium.launch({ executablePath, args: ["--disable-background-networking", "--disable-component-update"] });
  try {
    const page = await (await browser.newContext({ locale: "en-US", viewport: { width: 800, height: 600 } })).newPage();
    await page.goto(address);
    for (const step of [worksByKeyboard, showsProgress, takesADropAndShowsItOnTop, showsErrorsAlsoOnANarrowScreen, downloadsAndTurnsPages]) {
      await step(page);
      console.log(`The page ${step.name.replace(/[A-Z]/g, (letter) => " " + letter.toLowerCase())}.`);
    }
  } finally {
    await browser.close();
  }
})();
