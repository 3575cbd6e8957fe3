// Uses the sample's page as a person would. See .ci/test-in-browser.
"use strict";

const assert = require("node:assert/strict");
const fs = require("node:fs");
const { chromium } = require("playwright-core");

const [address, executablePath] = process.argv.slice(2);
const file = (name, mimeType, text) => ({ name, mimeType, buffer: Buffer.from(text) });
const SCRIPT = "<script>localStorage.ran = 'yes'</script>";

async function upload(page, files, expected) {
  await page.setInputFiles("#picker", files);
  await page.getByText(expected, { exact: true }).waitFor();
}

async function run(page) {
  await page.goto(address);
  const awkward = "<img src=x onerror=alert(1)> é+50%.bin";
  const notes = Array.from({ length: 9 }, (_, i) => file(`note ${i}.txt`, "text/plain", `note ${i}`));
  await upload(page, [
    file(awkward, "application/zip", "x".repeat(3_000_000)),
    file("page.html", "text/html", SCRIPT),
    file("picture.svg", "image/svg+xml", `<svg xmlns="http://www.w3.org/2000/svg">${SCRIPT}</svg>`),
    ...notes,
  ], "Uploaded 12 of 12.");
  await upload(page, [file(awkward, "", "y".repeat(3_000_000))], `Uploaded 0 of 1. ${awkward}: A document already has this name.`);
  assert.deepEqual(await page.locator("li a").allTextContents(), [awkward, ...notes.map((note) => note.name)]);

  const [download] = await Promise.all([page.waitForEvent("download"), page.getByRole("link", { name: awkward }).click()]);
  assert.equal(fs.readFileSync(await download.path(), "utf8"), "x".repeat(3_000_000));

  await page.click("#next");
  await page.getByRole("link", { name: "page.html" }).waitFor();
  assert.deepEqual(await page.locator("li a").allTextContents(), ["page.html", "picture.svg"]);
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
  await page.getByText("note 3", { exact: true }).waitFor();
}

(async () => {
  const browser = await chromium.launch({ executablePath, args: ["--disable-background-networking", "--disable-component-update"] });
  try {
    await run(await (await browser.newContext()).newPage());
    console.log("The page uploads, lists and downloads.");
  } finally {
    await browser.close();
  }
})();
