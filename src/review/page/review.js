// @ts-check
// The server draws every screen. This script only turns keys and clicks into calls, one at a time.
"use strict";

/** @typedef {{item: number, member: number, exercise: number}} Place */
/** @typedef {{html: string, place?: Place, version?: string, items: number, members?: number, left: number, next_open?: ?number}} Shown */

/** @type {Shown} */
let shown = { html: "", items: 0, left: 0 };
let hidesNames = sessionStorage.getItem("hidesNames") === "true";
/** The numbers of this tab's actions, the latest last. @type {number[]} */
const undoable = [];
/** What was typed and not saved, by place and field. @type {Map<string, Record<string, string>>} */
const unsaved = new Map();
/** The text of the file that the editor previews. */
let fileText = "";
let pending = Promise.resolve();
let waiting = 0;

/** @param {string} id */
const element = (id) => /** @type {HTMLInputElement} */ (document.getElementById(id));
/** @param {string} selector */
const all = (selector) => /** @type {HTMLElement[]} */ ([...document.querySelectorAll(selector)]);
const placeKey = () => JSON.stringify(shown.place);
const isEditing = () => element("editor")?.hidden === false;

/** @param {string} message @param {boolean} [failed] */
function say(message, failed = false) {
  element("status").textContent = message.replaceAll("`", "");
  element("status").className = failed ? "failed" : "";
}

/** @param {string} route @param {unknown} body @returns {Promise<any>} */
async function call(route, body) {
  const reply = await fetch(route, { method: "POST", body: JSON.stringify(body) }).catch(() => {
    throw new Error("Nerode is not running any more, so this was not saved. Start `nerode review` again.");
  });
  if (!reply.ok) throw new Error(await reply.text());
  return reply.json();
}

/** Runs a step after those before it, so that fast keys keep their order. @param {() => unknown} step */
function inTurn(step) {
  document.body.ariaBusy = String(++waiting > 0);
  pending = pending
    .then(step)
    .then(() => {}, (/** @type {Error} */ error) => say(error.message, true))
    .finally(() => { document.body.ariaBusy = String(--waiting > 0); });
}

/** @param {Partial<Place> | null | undefined} place */
async function show(place) {
  shown = await call("view", { place, hides_names: hidesNames });
  element("screen").innerHTML = shown.html;
  element("left").textContent = shown.left ? `${shown.left} left for a person` : "Nothing is left for a person";
  all("[data-command=names] span")[0].textContent = hidesNames ? "Show names" : "Hide names";
  for (const [id, value] of Object.entries(unsaved.get(placeKey()) ?? {})) element(id).value = value;
  if (element("status").className) say("");
  element("work").focus();
  all("nav [aria-current]")[0]?.scrollIntoView({ block: "nearest" });
  if (shown.place) history.replaceState(null, "", `#${shown.place.item + 1}`);
}

/** @param {?number | undefined} item */
async function go(item) {
  if (item != null && item >= 0 && item < shown.items) await show({ item });
}

/** @param {number} step */
async function turnGroup(step) {
  const { place, members = 1 } = shown;
  if (place && members > 1) await show({ ...place, member: (place.member + step + members) % members });
}

/** @param {number} step */
async function turnExercise(step) {
  const headings = all("nav .exercise");
  const heading = headings[headings.findIndex((element) => element.classList.contains("here")) + step];
  if (heading) await go(Number(heading.dataset.item));
}

/** Saves, and goes on if asked to. After a refusal, what was typed stays. @param {object} action @param {boolean} goesOn */
async function act(action, goesOn) {
  const { place, version } = shown;
  const wasEditing = isEditing();
  try {
    const saved = await call("save", { place, version, action });
    undoable.push(saved.undo);
    unsaved.delete(placeKey());
    await show(goesOn && saved.next != null ? { item: saved.next } : place);
    say(saved.message);
  } catch (error) {
    await show(place).catch(() => {});
    if (wasEditing) commands.edit();
    throw error;
  }
}

/** @param {string} points @param {string} comment */
async function decide(points, comment) {
  if (!element("points")) return;
  // Keys that follow at once are commands for the next item, not more of this text.
  element("work").focus();
  const forGroup = element("group")?.checked ?? false;
  const goesOn = Boolean(points || comment) && (forGroup || !element("group"));
  await act({ kind: "decide", points, comment, for_group: forGroup }, goesOn);
}

function retyping() {
  const file = element("file").value;
  return { text: element("text").value, file: file === "" ? null : Number(file) };
}

async function preview() {
  if (!isEditing()) return;
  const typed = retyping();
  const isBlank = !typed.text.trim();
  const reply = isBlank && typed.file === null
    ? { html: "", draft: "" }
    : await call("preview", { place: shown.place, retyping: typed, hides_names: hidesNames });
  element("preview").innerHTML = reply.html;
  fileText = reply.draft;
  element("copy").hidden = !isBlank || !fileText;
}

let isPreviewDue = false;

/** However fast the typing, at most one preview waits. */
function previewSoon() {
  if (isPreviewDue) return;
  isPreviewDue = true;
  inTurn(() => { isPreviewDue = false; return preview(); });
}

/** @param {string} id */
function enter(id) {
  element(id)?.focus();
  element(id)?.select();
}

/** @type {Record<string, () => unknown>} */
const commands = {
  next: () => go((shown.place?.item ?? 0) + 1),
  previous: () => go((shown.place?.item ?? 0) - 1),
  nextOpen: () => go(shown.next_open),
  nextMember: () => turnGroup(1),
  previousMember: () => turnGroup(-1),
  nextExercise: () => turnExercise(1),
  previousExercise: () => turnExercise(-1),
  points: () => enter("points"),
  comment: () => enter("comment"),
  group: () => element("group")?.click(),
  save() {
    if (!element("points")) return commands.next();
    const [points, comment] = [element("points").value.trim(), element("comment").value.trim()];
    if (!all("[data-needs-points]").length) return points || comment ? decide(points, comment) : commands.next();
    const given = points || element("points").placeholder;
    if (!given) throw new Error("Type the points first (p), or skip this answer (j).");
    return decide(given, comment);
  },
  remove: () => all("[data-command=remove]").length && decide("", ""),
  edit() {
    if (!shown.place) return;
    element("editor").hidden = false;
    const text = element("text");
    const gap = /^start: $/m.exec(text.value);
    text.focus();
    text.selectionStart = text.selectionEnd = gap ? gap.index + gap[0].length : text.value.length;
    previewSoon();
  },
  copy() {
    element("text").value = fileText;
    commands.edit();
  },
  correct: () => isEditing() && act({ kind: "correct", ...retyping() }, true),
  removeCorrection: () => act({ kind: "remove-correction" }, false),
  leave() {
    if (isEditing()) element("editor").hidden = true;
    element("work").focus();
  },
  async undo() {
    const number = undoable.pop();
    if (number === undefined) return say("There is nothing to undo.");
    await show((await call("undo", number)).place);
    say("Undone.");
  },
  names() {
    hidesNames = !hidesNames;
    sessionStorage.setItem("hidesNames", String(hidesNames));
    return show(shown.place);
  },
  async reports() {
    say("Writing the reports…");
    say((await call("reports", null)).message);
  },
  help: () => /** @type {HTMLDialogElement} */ (document.getElementById("keys")).showModal(),
};

/** @type {Record<string, string>} */
const KEYS = {
  j: "next", ArrowRight: "next", k: "previous", ArrowLeft: "previous", n: "nextOpen",
  l: "nextMember", h: "previousMember", "]": "nextExercise", "[": "previousExercise",
  p: "points", c: "comment", g: "group", Enter: "save", x: "remove", e: "edit",
  u: "undo", a: "names", w: "reports", "?": "help",
};

/** Gives a stock comment, or only its points beside the comment that is there. @param {HTMLElement | undefined} button */
function useStock(button) {
  if (button) return decide(button.dataset.points ?? "", button.dataset.comment || element("comment").value);
}

/** What a key does, if anything. @param {KeyboardEvent} event @returns {(() => unknown) | undefined} */
function stepOf({ key, target, ctrlKey, metaKey, altKey, isComposing }) {
  const within = /** @type {HTMLElement} */ (target);
  if (isComposing || all("dialog[open]").length) return undefined;
  if (key === "Escape") return commands.leave;
  if (isEditing()) return key === "Enter" && (ctrlKey || metaKey) ? commands.correct : undefined;
  if (within.matches("#points, #comment")) return key === "Enter" ? commands.save : undefined;
  // AltGr, which some keyboards need for brackets, counts as Ctrl and Alt together.
  if (metaKey || (ctrlKey && !altKey) || (altKey && !/[\][]/.test(key)) || within.matches("select")) return undefined;
  if (key === "Enter" && within.matches("button, a, summary")) return undefined;
  if (/^[0-9f]$/.test(key)) return () => useStock(all(`[data-key="${key}"]`)[0]);
  return commands[KEYS[key]];
}

/** Types a key that came before its field had the focus. @param {KeyboardEvent} event */
function typeLate(event) {
  const field = /** @type {HTMLInputElement} */ (document.activeElement);
  if (event.key === "Enter" && field.matches("#points, #comment")) return commands.save();
  if (event.key === "Tab" && field.id === "points") return commands.comment();
  if (event.key.length === 1 && !event.ctrlKey && !event.metaKey) document.execCommand("insertText", false, event.key);
}

/** How many keys wait behind one that moves the focus into a field. They are text, not commands. */
let typedAhead = 0;

/** @param {() => unknown} step */
function ahead(step) {
  typedAhead++;
  inTurn(() => { typedAhead--; return step(); });
}

document.addEventListener("keydown", (event) => {
  if (typedAhead) {
    event.preventDefault();
    return ahead(() => typeLate(event));
  }
  const step = stepOf(event);
  if (!step) return;
  event.preventDefault();
  // A key that is held down must not grade one answer after another.
  if (event.repeat && ![commands.next, commands.previous].includes(step)) return;
  if (![commands.points, commands.comment, commands.edit].includes(step)) inTurn(step);
  else if (waiting) ahead(step);
  else step();
});

document.addEventListener("click", ({ target }) => {
  const button = /** @type {HTMLElement} */ (target).closest("button");
  if (!button) return;
  const { command, item } = button.dataset;
  inTurn(() => (command ? commands[command]() : item ? go(Number(item)) : useStock(button)));
});

document.addEventListener("input", ({ target }) => {
  const { id, value } = /** @type {HTMLInputElement} */ (target);
  if (id === "exercise") inTurn(() => show({ ...shown.place, exercise: Number(value) }));
  if (!["points", "comment", "text", "file"].includes(id)) return;
  unsaved.set(placeKey(), { ...unsaved.get(placeKey()), [id]: value });
  if (isEditing()) previewSoon();
});

window.addEventListener("beforeunload", (event) => {
  if (unsaved.size) event.preventDefault();
});

inTurn(() => {
  const item = Number(location.hash.slice(1)) - 1;
  return item >= 0 ? show({ item }).catch(() => show(null)) : show(null);
});
