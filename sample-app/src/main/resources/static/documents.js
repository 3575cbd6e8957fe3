"use strict";

const element = (id) => document.getElementById(id);
const DATES = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });
const NUMBERS = new Intl.NumberFormat(undefined, { maximumFractionDigits: 1 });
const UNREACHABLE = "The server cannot be reached.";

// The cursor of each page up to the one that is shown.
let cursors = [""];
let next = null;

// Pages are sorted by name, so what was just uploaded is put above them.
let justUploaded = [];

async function call(path, parameters, options) {
  const response = await fetch(`${path}?${new URLSearchParams(parameters)}`, options).catch(() => {
    throw new Error(UNREACHABLE);
  });
  const body = await response.json().catch(() => null);
  if (!response.ok) {
    throw new Error(body?.detail ?? `The server answered ${response.status}.`);
  }
  return body;
}

function readableSize(bytes) {
  const units = [bytes === 1 ? "byte" : "bytes", "KB", "MB", "GB"];
  const unit = Math.min(units.length - 1, Math.floor(Math.log2(Math.max(bytes, 1)) / 10));
  return `${NUMBERS.format(bytes / 1024 ** unit)} ${units[unit]}`;
}

function showError(text) {
  element("errors").append(Object.assign(document.createElement("p"), { textContent: text }));
}

// Whatever the user does next replaces the messages of what came before.
async function act(action) {
  element("errors").replaceChildren();
  element("status").textContent = "";
  await action().catch((error) => showError(error.message));
}

function row(file) {
  const item = element("row").content.cloneNode(true);
  Object.assign(item.querySelector("a"), { href: file.link, textContent: file.path });
  item.querySelector(".badge").hidden = !justUploaded.includes(file);
  item.querySelector(".size").textContent = readableSize(file.size);
  Object.assign(item.querySelector("time"), { dateTime: file.lastModified, textContent: DATES.format(new Date(file.lastModified)) });
  const button = item.querySelector("button");
  button.setAttribute("aria-label", `Delete ${file.path}`);
  button.addEventListener("click", () => confirm(`Delete "${file.path}"?`) && act(() => remove(file.path)));
  return item;
}

async function show(wanted = cursors) {
  const page = await call("links", { after: wanted.at(-1) });
  if (page.files.length === 0 && wanted.length > 1) {
    return show(wanted.slice(0, -1));
  }
  [cursors, next] = [wanted, page.next];
  const files = [...justUploaded, ...page.files.filter((file) => !justUploaded.some(({ path }) => path === file.path))];
  element("files").replaceChildren(...files.map(row));
  element("empty").hidden = files.length > 0;
  element("next").disabled = !next;
  element("previous").disabled = cursors.length === 1;
  element("pages").hidden = !next && cursors.length === 1;
}

async function turnTo(wanted) {
  justUploaded = [];
  await show(wanted);
  element("heading").focus();
}

async function remove(path) {
  await call("documents", { path }, { method: "DELETE" });
  justUploaded = justUploaded.filter((file) => file.path !== path);
  await show();
  element("status").textContent = `Deleted ${path}.`;
  element("heading").focus();
}

// fetch() does not report an upload's progress.
function send(ticket, file, onProgress) {
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open(ticket.method, ticket.uri);
    Object.entries(ticket.headers).forEach(([name, value]) => request.setRequestHeader(name, value));
    request.upload.onprogress = ({ loaded }) => onProgress(loaded);
    request.onerror = () => reject(new Error("It could not be sent. Is it a folder, or is the connection down?"));
    request.onload = () => request.status < 300 ? resolve() : reject(new Error(
      request.status === 412 ? "A document already has this name." : `The storage answered ${request.status}.`));
    request.send(file);
  });
}

async function upload(files) {
  const progress = Object.assign(element("progress"), { hidden: false, value: 0 });
  progress.max = files.reduce((bytes, file) => bytes + file.size, 0) || 1;
  let bytesDone = 0;
  let uploaded = 0;
  for (const file of files) {
    element("status").textContent = `Uploading ${file.name}…`;
    try {
      const ticket = await call("uploads", {}, {
        method: "POST",
        headers: { "Content-Type": "application/json" },
        body: JSON.stringify({ name: file.name, size: file.size, type: file.type }),
      });
      await send(ticket, file, (bytes) => (progress.value = bytesDone + bytes));
      uploaded++;
      justUploaded.unshift(await call("link", { path: ticket.path }));
    } catch (error) {
      showError(`${file.name}: ${error.message}`);
    }
    progress.value = bytesDone += file.size;
  }
  progress.hidden = true;
  await show([""]).finally(() => (element("status").textContent = `Uploaded ${uploaded} of ${files.length}.`));
}

// Files that are given during an upload wait for it, and keep its errors in sight.
let uploads = Promise.resolve();
function enqueue(fileList) {
  const files = [...fileList];
  const busy = !element("progress").hidden;
  if (files.length > 0) {
    uploads = uploads.then(() => busy ? upload(files).catch((error) => showError(error.message)) : act(() => upload(files)));
  }
}

element("picker").addEventListener("change", ({ target }) => {
  enqueue(target.files);
  target.value = "";
});

// The whole page takes a drop. Beside the zone, the browser would leave the page to show the file.
for (const type of ["dragover", "dragleave", "drop"]) {
  document.addEventListener(type, (event) => {
    event.preventDefault();
    document.body.classList.toggle("dragging", type === "dragover");
    if (type === "drop") {
      enqueue(event.dataTransfer.files);
    }
  });
}

element("next").addEventListener("click", () => act(() => turnTo([...cursors, next])));
element("previous").addEventListener("click", () => act(() => turnTo(cursors.slice(0, -1))));

// A link lasts for at least five minutes.
setInterval(() => document.querySelectorAll("#files a").forEach((link) => {
  call("link", { path: link.textContent }).then((file) => {
    link.href = file.link;
    justUploaded.filter(({ path }) => path === file.path).forEach((known) => (known.link = file.link));
  }, () => {});
}), 4 * 60 * 1000);

act(show);
