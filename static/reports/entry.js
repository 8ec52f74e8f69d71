// The entry form. The server never replaces an input: it only says what stands around each.
(() => {
  const form = document.getElementById("run-form");
  const panel = document.getElementById("findings");
  const changed = () => form.dispatchEvent(new Event("input"));
  const markUnsaved = () => form.querySelector(".unsaved").removeAttribute("hidden");
  if (form.querySelector("[data-unsaved]")) markUnsaved();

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

  // After a button that added an item, or a link to a record, the cursor goes to its first field.
  function enterGroup() {
    const group = document.getElementById(location.hash.slice(1));
    if (!group?.matches("fieldset")) return;
    const controls = [...group.querySelectorAll("input, select, textarea")];
    controls.find((each) => each.offsetParent && (each.type !== "radio" || each.checked))?.focus();
  }
  addEventListener("hashchange", enterGroup);
  addEventListener("load", enterGroup);

  // Files go up while the form stays open, and are then offered to every checklist item.
  const chooser = document.getElementById("upload");
  const progress = document.getElementById("upload-state");
  const pickers = [...form.querySelectorAll("select[data-files]")];
  let wantedBy = null;
  let uploads = 0;

  function say(text, refused = false) {
    progress.textContent = text;
    progress.classList.toggle("refused", refused);
  }

  function offer({ id, name }) {
    for (const picker of pickers) {
      if (![...picker.options].some((option) => option.value === name)) picker.add(new Option(name, name));
    }
    const list = document.getElementById("id_attachments");
    const known = list.querySelector(`input[value="${id}"]`);
    if (known) return known;
    const box = Object.assign(document.createElement("input"), { type: "checkbox", name: "attachments", value: id });
    list.appendChild(document.createElement("label")).append(box, name);
    return box;
  }

  chooser.addEventListener("click", (event) => event.isTrusted && (wantedBy = null));
  chooser.addEventListener("change", () => {
    const [files, picker, body] = [[...chooser.files], wantedBy, new FormData()];
    chooser.value = "";
    wantedBy = null;
    if (!files.length) return;
    const { maxBytes, tooLarge } = document.getElementById("main").dataset;
    if (files.reduce((sum, file) => sum + file.size, 0) > Number(maxBytes)) return say(tooLarge, true);

    body.append("csrfmiddlewaretoken", form.elements.csrfmiddlewaretoken.value);
    files.forEach((file) => body.append("upload", file));
    const request = Object.assign(new XMLHttpRequest(), { responseType: "json" });
    request.upload.onprogress = ({ loaded, total }) => say(`${progress.dataset.sending} ${Math.floor((10 * loaded) / total) * 10} %`);
    request.onloadend = () => {
      uploads -= 1;
      if (request.status !== 200 || !request.response) return say(progress.dataset.failed, true);
      say(request.response.refused.join(" "), true);
      request.response.files.forEach((file, index) => {
        const box = offer(file);
        if (picker && index === 0) picker.value = file.name;
        else box.checked = true;
      });
      markUnsaved();
      changed();
    };
    uploads += 1;
    request.open("POST", form.dataset.upload);
    request.send(body);
  });

  // Leaving the page would cut an upload short.
  form.addEventListener("submit", (event) => uploads && event.preventDefault());

  for (const picker of pickers) {
    const tools = document.getElementById("row-tools").content.cloneNode(true);
    tools.querySelector("[data-upload-for]").onclick = () => {
      wantedBy = picker;
      chooser.click();
    };
    tools.querySelector("[data-use-for-all]").onclick = () => {
      pickers.filter((each) => each.offsetParent && !each.value).forEach((each) => (each.value = picker.value));
      markUnsaved();
      changed();
    };
    picker.closest(".node").after(tools);
  }
})();
