"use strict";
// The measurement form. All that this shows is a hint: the server reads what was typed, and a worker judges it.

const bench = document.querySelector(".bench");
const form = bench.closest("form");
const save = form.querySelector("footer button");
const ECHO_MS = 150; // a gauge may end with two keys, such as Enter twice
const SCANNED_LABEL = /\/v\/[\w-]+\/?$/;
const NUMBER = /^([+-]?) *(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d{1,3})? *(.*)$/i;
let movedAt = -Infinity;

const isChoice = (box) => box.type === "radio" || box.type === "checkbox";
const isNumber = (box) => "unit" in box.dataset;
const boxesOf = (box) => [...box.closest(".field").querySelectorAll("input")];
const plain = (text) => text.normalize("NFKC").replace("。", ".").replace(/[−–ー]/, "-").trim().toLowerCase();

// As `read_number` does: a number, or the name of what is wrong.
function read(box) {
  const [, sign, digits, exponent = "", unit] = NUMBER.exec(plain(box.value)) ?? [];
  if (!digits || (unit && unit !== plain(box.dataset.unit))) return "unclear";
  return /^[1-9]\d{0,2},\d{3}$/.test(digits + exponent) ? "ambiguous" : Number(sign + digits.replace(",", ".") + exponent);
}

function isEmpty(box) {
  return isChoice(box) ? !boxesOf(box).some((each) => each.checked && each.value) : !box.value.trim();
}

// The boxes that a whole inspection needs, with one for each group of choices.
function stops() {
  return [...bench.querySelectorAll("[data-unit], [type=radio], [type=checkbox], textarea")].filter((box) => {
    if (isChoice(box)) return box === (boxesOf(box).find((each) => each.checked) ?? boxesOf(box)[0]);
    const count = form.elements[box.dataset.unlessZero];
    return !count || read(count) !== 0 || !isEmpty(box);
  });
}

function say(box, message) {
  const field = box.closest(".field");
  let note = field.querySelector(".caution");
  if (!note) {
    note = field.appendChild(Object.assign(document.createElement("p"), { className: "caution", role: "status" }));
  }
  note.textContent = message ? bench.dataset[message] : "";
}

function hint(box) {
  if (!isNumber(box)) return say(box, "");
  const boxes = boxesOf(box);
  const values = boxes.map((each) => (isEmpty(each) ? NaN : read(each)));
  const { low = -Infinity, high = Infinity, ofMean } = box.dataset;
  const mean = Number((values.reduce((sum, value) => sum + Number(value), 0) / values.length).toPrecision(12));
  const faults = values.map((value) => {
    if (typeof value === "string") return value;
    const judged = ofMean ? mean : value;
    return judged < Number(low) || judged > Number(high) ? (ofMean ? "meanOutside" : "outside") : "";
  });
  boxes.forEach((each, place) => each.classList.toggle("doubtful", Boolean(faults[place])));
  say(box, faults[boxes.indexOf(box)] || faults.find(Boolean));
}

function goTo(box) {
  box.focus({ preventScroll: true });
  box.select?.();
  (box.closest(".field") ?? box).scrollIntoView({ block: "nearest", behavior: "instant" });
}

function moveOn(box) {
  const all = stops();
  const isLater = (each) => box.compareDocumentPosition(each) & Node.DOCUMENT_POSITION_FOLLOWING;
  const isDone = (each) => each.type === "checkbox" && !isEmpty(each);
  goTo(all.find((each) => isLater(each) && !isDone(each)) ?? all.find(isEmpty) ?? save);
}

function enter(box) {
  if (SCANNED_LABEL.test(box.value)) {
    // Another label, scanned while a box had the focus. It is followed unless that would lose a reading.
    const scanned = box.value;
    box.value = "";
    hint(box);
    const isBegun = stops().some((each) => each.name.startsWith("readings.") && !isEmpty(each));
    const find = document.getElementById("find");
    if (isBegun) say(box, "begun");
    else Object.assign(find, { value: scanned }).form.requestSubmit();
  } else if (isEmpty(box) ? !stops().includes(box) : !isNumber(box) || typeof read(box) === "number") {
    moveOn(box);
  } else {
    box.select();
  }
}

form.addEventListener("keydown", (event) => {
  const box = event.target;
  if (box.type === "radio" && (event.key === "0" || event.key === "1")) {
    boxesOf(box).find((each) => each.value === (event.key === "1" ? "True" : "False")).click();
    goTo(boxesOf(box).find((each) => each.checked));
  }
  if (event.key !== "Enter" || event.isComposing) return;
  const isEcho = event.repeat || event.timeStamp - movedAt < ECHO_MS;
  if (box === save) {
    const gap = stops().find(isEmpty);
    if (gap || isEcho) event.preventDefault();
    if (gap) {
      goTo(gap);
      say(gap, "gap");
    }
  } else if (box.matches("input:not([type=file])")) {
    event.preventDefault();
    if (!isEcho) enter(box);
    movedAt = event.timeStamp;
  }
});

bench.addEventListener("input", (event) => {
  movedAt = -Infinity;
  hint(event.target);
});

bench.addEventListener("focusin", ({ target }) => {
  const reading = (name) => name.replace(/_\d+$/, "");
  if (!target.name?.startsWith("readings.")) return;
  for (const spot of bench.querySelectorAll(".spot")) {
    spot.classList.toggle("shown", reading(spot.dataset.box) === reading(target.name));
    spot.classList.toggle("current", spot.dataset.box === target.name);
  }
  for (const spot of bench.querySelectorAll(".spot.current")) spot.parentNode.append(spot); // on top
});

bench.querySelectorAll("[data-unit]").forEach((box) => box.closest(".field").querySelector(".error") ?? hint(box));
if (!document.querySelector("[data-focus]")) goTo(stops().find(isEmpty) ?? stops()[0]);
