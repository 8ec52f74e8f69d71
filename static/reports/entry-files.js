// Files go up while the entry form stays open, and are then offered to every checklist item.
(() => {
  const form = document.getElementById("run-form");
  function changed() {
    form.querySelector(".unsaved").hidden = false;
    form.dispatchEvent(new Event("input"));
  }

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
      changed();
    };
    picker.closest(".node").after(tools);
  }
})();
