"use strict";

const element = (id) => document.getElementById(id);

// The cursor of each page up to the one that is shown.
const cursors = [""];
let next = null;

async function json(response) {
  const body = await response.json();
  if (!response.ok) {
    throw new Error(body.detail ?? `The server answered ${response.status}.`);
  }
  return body;
}

async function show() {
  element("next").disabled = element("previous").disabled = true;
  const page = await json(await fetch("links?" + new URLSearchParams({ after: cursors.at(-1) })));
  element("files").replaceChildren(...page.files.map((file) => {
    const link = Object.assign(document.createElement("a"), { href: file.link, textContent: file.path });
    const item = document.createElement("li");
    item.append(link, ` (${file.size} bytes)`);
    return item;
  }));
  next = page.next;
  element("next").disabled = !next;
  element("previous").disabled = cursors.length === 1;
}

async function upload(file) {
  const ticket = await json(await fetch("uploads", {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify({ name: file.name, size: file.size, type: file.type }),
  }));
  const response = await fetch(ticket.uri, { method: ticket.method, headers: ticket.headers, body: file });
  if (!response.ok) {
    throw new Error(response.status === 412 ? "A document already has this name." : `The storage answered ${response.status}.`);
  }
}

function report(error) {
  element("status").textContent = error.message;
}

element("picker").addEventListener("change", async ({ target }) => {
  const files = [...target.files];
  const failures = [];
  element("status").textContent = "Uploading…";
  for (const file of files) {
    await upload(file).catch((error) => failures.push(`${file.name}: ${error.message}`));
  }
  target.value = "";
  const summary = [`Uploaded ${files.length - failures.length} of ${files.length}.`, ...failures].join(" ");
  show().then(() => (element("status").textContent = summary), report);
});

element("next").addEventListener("click", () => {
  cursors.push(next);
  show().catch(report);
});

element("previous").addEventListener("click", () => {
  cursors.pop();
  show().catch(report);
});

show().catch(report);
