// Editing a list's cells in place. The server sends the entry's own form for one field, and judges what is typed.
"use strict";

for (const table of document.querySelectorAll("[data-cells]")) {
  const editor = document.querySelector(".cell-editor");
  const status = document.querySelector(".cell-status");
  const cells = [...table.querySelectorAll("[data-field]")];
  // An entry's notes have a table row of their own, and count as the entry's last cell.
  const urlOf = (cell) => cell.parentElement.dataset.url;
  const rowOf = (cell) => cells.filter((other) => urlOf(other) === urlOf(cell));
  const versions = new Map([...table.querySelectorAll("[data-version]")].map(({ dataset }) => [dataset.url, dataset.version]));
  const STEPS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };
  let current = cells[0];
  let edited = null; // the cell whose form is shown
  let changed = false;
  let heldKeys = null; // what is typed while the server answers

  const control = () => editor.querySelector(".field :is(input[list], select, textarea), .field > input, .field .check > input");
  const isText = (event) => event.key.length === 1 && !event.ctrlKey && !event.metaKey;

  const focus = (cell = current) => {
    current.tabIndex = -1;
    current = cell;
    cell.tabIndex = 0;
    cell.focus();
  };

  const neighbour = (cell, [down, right]) => {
    const line = down ? cells.filter((other) => other.dataset.field === cell.dataset.field) : rowOf(cell);
    return line[line.indexOf(cell) + down + right] ?? cell;
  };

  const place = () => {
    if (!edited) return;
    const box = edited.getBoundingClientRect();
    const left = Math.max(8, Math.min(box.left, document.documentElement.clientWidth - editor.offsetWidth - 8));
    editor.style.left = `${left + window.scrollX}px`;
    editor.style.top = `${box.bottom + window.scrollY}px`;
  };

  const close = (next) => {
    edited?.classList.remove("edited");
    edited = null;
    editor.hidden = true;
    editor.replaceChildren();
    focus(next);
  };

  const show = (cell, form) => {
    edited = cell;
    cell.classList.add("edited");
    editor.replaceChildren(form);
    editor.hidden = false;
    form.dispatchEvent(new Event("fieldsshown", { bubbles: true }));
    place();
    control().focus();
    if (control().matches("input")) control().select();
    editor.scrollIntoView({ block: "nearest" });
  };

  // What was typed stays in the form when the server cannot be reached or refuses.
  const complain = (response) => {
    const text = editor.dataset[response?.status === 404 ? "gone" : response?.status === 403 || response?.redirected ? "refused" : "offline"];
    const notice = Object.assign(document.createElement("div"), { className: "notice error", role: "alert", textContent: text });
    editor.querySelector(":scope > .notice")?.remove();
    if (edited) editor.prepend(notice);
    else status.replaceChildren(notice);
  };

  // The answer is a form, or the row's new texts. Returns those, if any.
  const ask = async (cell, url, options) => {
    const response = await fetch(url, options).catch(() => null);
    if (response?.ok && response.headers.get("Content-Type").includes("json")) return response.json();
    const page = response && new DOMParser().parseFromString(await response.text(), "text/html");
    const form = page?.querySelector("form[data-cell-form]");
    return form ? show(cell, form) : complain(response);
  };

  // Keys that were pressed during the request are played back, unless it ended in something to read.
  const holdingKeys = async (work, first = []) => {
    heldKeys = first;
    table.ariaBusy = "true";
    const wentOn = await work().catch(() => complain(null));
    const keys = wentOn ? heldKeys : [];
    heldKeys = table.ariaBusy = null;
    let fresh = true;
    while (keys.length && !heldKeys) {
      const event = keys.shift();
      if (edited && (isText(event) || event.key === "Backspace")) {
        if (!control().matches("select, [type=checkbox]")) type(event, keys, fresh);
        fresh = false;
      } else {
        press(event);
      }
    }
    heldKeys?.push(...keys);
  };

  const type = (event, keys, fresh) => {
    let text = fresh && control().matches("input") ? "" : control().value;
    for (let key = event; key; key = keys[0] && (isText(keys[0]) || keys[0].key === "Backspace") && keys.shift()) {
      text = isText(key) ? text + key.key : text.slice(0, -1);
    }
    control().value = "";
    control().value = text;
    control().dispatchEvent(new InputEvent("input", { bubbles: true, inputType: "insertText" }));
  };

  const open = (cell, keys) => holdingKeys(async () => {
    focus(cell);
    status.replaceChildren();
    changed = false;
    await ask(cell, `${urlOf(cell)}cell/${cell.dataset.field}/`);
    // Typing replaces the value unseen, so a change since the list was loaded must count as a conflict.
    if (edited) editor.querySelector("[name=version]").value = versions.get(urlOf(cell));
    return edited;
  }, keys);

  const save = (next) => {
    if (!changed) return close(next);
    const [cell, form] = [edited, editor.querySelector("form")];
    return holdingKeys(async () => {
      const saved = await ask(cell, form.getAttribute("action"), { method: "POST", body: new FormData(form) });
      if (!saved) return false;
      versions.set(urlOf(cell), saved.version);
      for (const own of rowOf(cell)) {
        if (own === cell || own.firstElementChild.textContent !== saved.cells[own.dataset.field]) {
          own.replaceChildren(own.firstElementChild);
          own.firstElementChild.textContent = saved.cells[own.dataset.field];
        }
      }
      cell.classList.add("saved");
      status.replaceChildren(Object.assign(document.createElement("div"), { className: "notice success", textContent: saved.message }));
      setTimeout((notice) => notice.remove(), 6000, status.firstElementChild);
      close(next);
      return true;
    });
  };

  // Returns whether the key meant something.
  const press = (event) => {
    if (!edited) {
      if (event.key in STEPS) focus(neighbour(current, STEPS[event.key]));
      else if (["Enter", "F2", " "].includes(event.key)) open(current);
      else if (isText(event)) open(current, [event]);
      else return false;
    } else if (event.key === "Escape") {
      close();
    } else if (event.key === "Enter") {
      save(neighbour(edited, STEPS.ArrowDown));
    } else if (event.key === "Tab" && !editor.querySelector("[data-codes], .notice")) {
      save(cells[cells.indexOf(edited) + (event.shiftKey ? -1 : 1)]);
    } else {
      return false;
    }
    return true;
  };

  document.addEventListener("keydown", (event) => {
    const inEditor = editor.contains(event.target);
    if (event.defaultPrevented || event.isComposing || !(inEditor || cells.includes(event.target))) return;
    if (event.key === "Enter" && (event.shiftKey || event.target.matches("button, a"))) return;
    if (heldKeys && !event.ctrlKey && !event.metaKey) heldKeys.push(event);
    else if (heldKeys || !press(event)) return;
    event.preventDefault();
  });

  // A click elsewhere saves, as in a spreadsheet. If that is refused, the form stays and the click does nothing.
  document.addEventListener("click", async (event) => {
    const cell = event.target.closest("[data-field]");
    if (event.composedPath().includes(editor) || (!cell && !edited)) return;
    const leaving = changed && edited && event.target.closest("a, button");
    if (leaving) event.preventDefault();
    if (heldKeys || cell === edited) return;
    if (edited) await save(cell ?? edited);
    if (edited) return;
    if (cell) open(cell);
    else if (leaving) leaving.click();
    else event.target.focus();
  }, true);

  editor.addEventListener("input", () => { changed = true; });
  editor.addEventListener("click", ({ target }) => { changed ||= target.matches("li button"); });
  editor.addEventListener("reset", () => close());
  editor.addEventListener("submit", (event) => {
    event.preventDefault();
    if (!heldKeys) save(edited);
  });
  window.addEventListener("resize", place);
  table.parentElement.addEventListener("scroll", place);
  for (const cell of cells) cell.tabIndex = cell === current ? 0 : -1;
}
