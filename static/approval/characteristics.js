// The form of characteristics follows each preview: which items apply, and how each figure was understood.
(() => {
  const form = document.getElementById("characteristics");
  const panel = document.getElementById("consequences");
  if (form.hasAttribute("data-unsaved")) form.querySelector(".unsaved").hidden = false;

  function say(field, kind, text) {
    field.querySelector(`.${kind}`)?.remove();
    if (!text) return;
    const note = Object.assign(document.createElement("div"), { className: kind, textContent: text });
    field.insertBefore(note, field.querySelector(".field-limit, .field-help"));
  }

  panel.addEventListener("htmx:afterSwap", () => {
    const state = panel.querySelector("[data-state]")?.dataset.state;
    if (!state) return;
    const { rows, fields } = JSON.parse(state);
    for (const row of form.querySelectorAll("[data-row]")) {
      row.hidden = !rows.includes(row.dataset.row) && !row.contains(document.activeElement);
    }
    for (const annex of form.querySelectorAll(".annex")) annex.hidden = !annex.querySelector("[data-row]:not([hidden])");
    for (const node of form.querySelectorAll(".node")) {
      const field = node.querySelector(".field");
      const { hidden, converted, error } = fields[node.dataset.node];
      node.hidden = hidden;
      say(field, "field-converted", converted);
      say(field, "field-doubt", field.querySelector(".field-error") ? "" : error);
    }
  });

  // The save bar offers a question about the item that has the cursor.
  const ask = document.getElementById("ask-about-item");
  form.addEventListener("focusin", ({ target }) => {
    const item = target.closest("[data-ask]");
    if (!item) return;
    ask.search = new URLSearchParams({ about: item.dataset.row });
    ask.querySelector("span").textContent = item.dataset.ask;
    ask.hidden = false;
  });

  // An error from the last save is about what stood in the field then.
  form.addEventListener("input", ({ target }) => {
    const field = target.closest(".field-invalid");
    field?.classList.remove("field-invalid");
    field?.querySelector(".field-error").remove();
    target.removeAttribute("aria-invalid");
  });

  form.addEventListener("htmx:confirm", (event) => {
    const input = event.target;
    const bytes = [...(input.files ?? [])].reduce((sum, file) => sum + file.size, 0);
    if (bytes <= Number(form.dataset.maxPictureBytes)) return;
    event.preventDefault();
    input.value = "";
    input.closest(".gallery").querySelector(".gallery-errors").textContent = form.dataset.tooLarge;
  });
})();
