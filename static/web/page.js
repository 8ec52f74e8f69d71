// What every page does. Listeners sit on the document, so they also serve what htmx swaps in.
(() => {
  const on = (name, listener) => document.addEventListener(name, listener);
  const all = (selector) => [...document.querySelectorAll(selector)];

  // Confirmation, and one submission however often the button is pressed.
  const BUSY_MS = 10_000; // A download leaves the page in place, so its form must wake again.
  const dialog = document.getElementById("confirm");
  let confirmed = null;
  let leaving = false;

  function ask(question, form, button) {
    const yes = dialog.querySelector("[value=yes]");
    dialog.querySelector("p").textContent = question;
    if (button) yes.textContent = button.textContent.trim();
    yes.className = button?.className.includes("danger") ? "btn btn-danger" : "btn btn-primary";
    dialog.returnValue = "";
    dialog.onclose = () => {
      if (dialog.returnValue !== "yes") return;
      confirmed = form;
      form.requestSubmit(button);
      confirmed = null;
    };
    dialog.showModal();
  }

  on("submit", (event) => {
    const form = event.target;
    if (event.defaultPrevented || form.getAttribute("method")?.toLowerCase() !== "post") return;
    if (form.ariaBusy === "true" || refuseLargeFiles(form)) return event.preventDefault();
    const question = event.submitter?.dataset.confirm ?? form.dataset.confirm;
    if (question && confirmed !== form) {
      event.preventDefault();
      return ask(question, form, event.submitter);
    }
    form.ariaBusy = "true";
    leaving = true;
    setTimeout(wake, BUSY_MS);
  });

  // The server would refuse them too, but what was typed beside them would be lost.
  function refuseLargeFiles(form) {
    const { maxBytes, tooLarge } = document.getElementById("main").dataset;
    const inputs = [...form.querySelectorAll("[type=file]")].filter((input) => input.files.length);
    const bytes = inputs.flatMap((input) => [...input.files]).reduce((sum, file) => sum + file.size, 0);
    if (form.hasAttribute("action") || !(bytes > Number(maxBytes))) return false;
    inputs[0].setCustomValidity(tooLarge);
    inputs[0].reportValidity();
    inputs[0].addEventListener("change", () => inputs[0].setCustomValidity(""), { once: true });
    return true;
  }

  function wake() {
    leaving = false;
    all("form[aria-busy]").forEach((form) => (form.ariaBusy = null));
  }
  addEventListener("pageshow", wake);

  // Unsaved work in a form with a save bar.
  on("input", (event) => event.target.form?.querySelector(".unsaved")?.removeAttribute("hidden"));
  addEventListener("beforeunload", (event) => {
    if (!leaving && document.querySelector(".unsaved:not([hidden])")) event.preventDefault();
  });

  // A link to a field puts the cursor in it.
  function focusField(hash) {
    const target = document.getElementById(hash.slice(1));
    const field = target?.closest(".field");
    if (!field) return;
    field.closest("details")?.setAttribute("open", "");
    field.scrollIntoView({ block: "center" });
    (field.querySelector("input:checked") ?? field.querySelector("input, select, textarea"))?.focus();
  }
  addEventListener("hashchange", () => focusField(location.hash));
  const summary = document.querySelector(".error-summary");
  if (summary) summary.focus();
  else focusField(location.hash);
  summary?.closest("form")?.querySelector(".unsaved")?.removeAttribute("hidden");

  on("click", async (event) => {
    all("details.menu[open]").forEach((menu) => (menu.open = menu.contains(event.target)));
    if (event.target.closest("[data-back]")) history.back();
    const copy = event.target.closest("[data-copy]");
    if (copy) {
      await navigator.clipboard.writeText(copy.dataset.copy);
      copy.classList.add("copied");
    }
  });

  on("keydown", (event) => {
    const menu = document.querySelector("details.menu[open]");
    if (event.key === "Escape" && menu) {
      menu.open = false;
      menu.querySelector("summary").focus();
    }
    const search = document.getElementById("search");
    if (search && event.key === "k" && (event.ctrlKey || event.metaKey)) {
      event.preventDefault();
      search.focus();
      search.select();
    }
  });

  // Tabs that do not fit start with the current one in view.
  for (const tab of all(".tabs [aria-current]")) {
    const [bar, own] = [tab.parentElement, tab].map((each) => each.getBoundingClientRect());
    tab.parentElement.scrollLeft = own.left - bar.left - (bar.width - own.width) / 2;
  }
})();
