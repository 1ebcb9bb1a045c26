// Keeps a screen up to date, and shows when it is not. The server does all the rest.

import { causeOf, said } from "./words.js";
import "./forms.js";

const POLL_MS = 2500;
const STALE_MS = 6000; // Two answers missed.
const GIVE_UP_MS = 12000;
const SETTLE_MS = 700;

const live = document.querySelector("#live");
const warning = document.querySelector(".warning");
const phone = matchMedia("(max-width: 46rem)"); // As in the style sheets.
let heardAt = Date.now();
let clockSeconds = null;
let timer = null;
let asked = 0;
let settling = null;

// Only what differs is touched, so that focus, a selection and a click in progress all survive.
function patch(old, fresh) {
  const wanted = [...fresh.childNodes];
  wanted.forEach((node, index) => {
    const had = old.childNodes[index];
    if (!had) old.append(node);
    else if (had.isEqualNode(node)) return;
    else if (had.nodeType === Node.ELEMENT_NODE && had.cloneNode().isEqualNode(node.cloneNode())) patch(had, node);
    else had.replaceWith(node);
  });
  while (old.childNodes.length > wanted.length) old.lastChild.remove();
}

// A screen that all terminals share cannot put this one's type and station in its links.
function keepSettings(link) {
  const own = new URL(live.dataset.from, location).searchParams;
  const address = new URL(link.getAttribute("href"), location);
  for (const key of ["type", "station"]) {
    if (own.has(key) && !address.searchParams.has(key)) address.searchParams.set(key, own.get(key));
  }
  link.setAttribute("href", address); // The property cannot be set on a link in an SVG.
}

function markStale(cause) {
  document.body.classList.add("stale");
  warning.querySelector(".why").textContent = cause;
}

async function poll() {
  clearTimeout(timer);
  const mine = ++asked;
  const began = Date.now();
  try {
    const address = live.dataset.from + (phone.matches ? "&phone=true" : "");
    const response = await fetch(address, { signal: AbortSignal.timeout(GIVE_UP_MS) });
    if (response.status === 401) return location.reload();
    const answer = await (response.ok ? response.text() : causeOf(response));
    if (mine !== asked) return;
    if (response.ok) show(answer, response.headers.get("Meetpass-Clock"), began);
    else markStale(answer);
  } catch {
    if (mine !== asked) return;
    markStale(said.lost);
  }
  timer = setTimeout(poll, Math.max(0, began + POLL_MS - Date.now()));
}

const targets = (within) => [...within.querySelectorAll("form")].map((form) => form.getAttribute("action")).join();

// When rows move, a click that was meant for one must not fall on the next.
function settle() {
  live.classList.add("settling");
  clearTimeout(settling);
  settling = setTimeout(() => live.classList.remove("settling"), SETTLE_MS);
}

function show(markup, clock, began) {
  const { body } = new DOMParser().parseFromString(markup, "text/html");
  body.querySelectorAll("a").forEach(keepSettings);
  if (targets(live) && targets(live) !== targets(body)) settle();
  patch(live, body);
  heardAt = began;
  clockSeconds = clock ? clock.split(":").reduce((sum, part) => sum * 60 + Number(part), 0) : null;
  warning.querySelector("time").textContent = clock;
  document.body.classList.remove("stale");
  tick();
}

// The clock runs on between answers, and stops when they do.
function tick() {
  const age = Date.now() - heardAt;
  if (document.body.classList.contains("stale")) return;
  if (age > STALE_MS) return markStale(said.lost);
  const running = live.querySelector(".paused, .halted") ? 0 : age;
  const shown = clockSeconds === null ? "" : new Date(clockSeconds * 1000 + running).toISOString().slice(11, 19);
  document.querySelector(".clock").textContent = shown;
}

function fit() {
  document.querySelector("nav [aria-current]")?.scrollIntoView({ inline: "center", block: "nearest" });
  poll();
}

if (live) {
  phone.addEventListener("change", fit);
  // A phone that wakes must not show what it last saw as if it were now.
  document.addEventListener("visibilitychange", () => {
    tick();
    if (!document.hidden) poll();
  });
  document.addEventListener("saved", poll);
  setInterval(tick, 250);
  fit();
}
