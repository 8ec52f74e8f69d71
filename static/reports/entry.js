// The entry form. The server never replaces an input: it only says what stands around each.
(() => {
  const form = document.getElementById("run-form");
  const panel = document.getElementById("findings");
  if (form.querySelector("[data-unsaved]")) form.querySelector(".unsaved").hidden = false;

  // Limits, converted values, errors, and which fields apply.
  const NOTES = ["error", "converted", "limit"];

  function setNote(field, kind, text) {
    let note = field.querySelector(`.field-${kind}`);
    if (!text) return note?.remove();
    if (note?.textContent.trim() === text) return;
    if (!note) {
      note = Object.assign(document.createElement("div"), { className: `field-${kind}` });
      note.id = `id_${field.dataset.field}_${kind}`;
      const later = [...NOTES.slice(NOTES.indexOf(kind) + 1), "help"].map((each) => `.field-${each}`);
      field.insertBefore(note, field.querySelector(later.join()));
    }
    note.replaceChildren(kind === "error" ? Object.assign(document.createElement("p"), { textContent: text }) : text);
  }

  function describe(field, state) {
    NOTES.forEach((kind) => setNote(field, kind, state[kind]));
    field.classList.toggle("field-invalid", Boolean(state.error));
    const control = field.querySelector("fieldset, input, select, textarea");
    const notes = [...field.querySelectorAll(":scope > div[id], .input-group-text")];
    control.setAttribute("aria-describedby", notes.map((note) => note.id).join(" "));
    control.ariaInvalid = state.error ? "true" : null;
  }

  panel.addEventListener("htmx:afterSwap", () => {
    const states = JSON.parse(panel.querySelector("[data-states]")?.dataset.states ?? "{}");
    for (const node of form.querySelectorAll("[data-node]")) {
      const state = states[node.dataset.node];
      if (!state) continue;
      node.hidden = Boolean(state.hidden) && !node.contains(document.activeElement);
      node.dataset.status = state.status ?? "";
      const clause = node.querySelector(":scope > legend > [data-clause]");
      if (clause) clause.textContent = state.clause ?? "";
      node.querySelector(":scope > .group-limit")?.replaceChildren(state.limit ?? "");
      const field = node.querySelector(":scope > .field");
      if (field) describe(field, state);
    }
  });

  // A verdict on what stood in the form earlier must not pass for one on what stands there now.
  panel.addEventListener("htmx:afterRequest", ({ detail }) => form.classList.toggle("is-unjudged", !detail.successful));

  // After a button that added an item, or a link to a record, the cursor goes to its first field.
  function enterGroup() {
    const group = document.getElementById(location.hash.slice(1));
    if (!group?.matches("fieldset")) return;
    const controls = [...group.querySelectorAll("input, select, textarea")];
    controls.find((each) => each.offsetParent && (each.type !== "radio" || each.checked))?.focus();
  }
  addEventListener("hashchange", enterGroup);
  addEventListener("load", enterGroup);
})();
