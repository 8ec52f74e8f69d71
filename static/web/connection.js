// A form may stay open for longer than the session or the network lasts. Nothing typed is lost to either.
(() => {
  const TRUSTED_MS = 60_000;
  const FIELDS = "input:not([type=hidden]), select, textarea";
  const unreachable = document.getElementById("request-failed");
  const signedOut = document.getElementById("signed-out");
  const unsavedForm = () => document.querySelector(".unsaved:not([hidden])")?.closest("form");
  let answeredAt = Date.now();

  function show(trouble) {
    for (const notice of [unreachable, signedOut]) if (notice) notice.hidden = notice !== trouble;
    answeredAt = trouble ? 0 : Date.now();
  }

  // htmx drops a failed answer in silence, which would leave a stale verdict on the page.
  for (const name of ["htmx:responseError", "htmx:sendError", "htmx:timeout"]) {
    document.addEventListener(name, ({ detail }) => show((detail.xhr.status === 401 && signedOut) || unreachable));
  }
  document.addEventListener("htmx:afterRequest", ({ detail }) => detail.successful && show(null));
  if (!signedOut) return;

  // Signing in again changes the CSRF token. The page takes the new one, unless it is someone else's:
  // on a shared tablet, one person's readings must not be saved in another's name.
  async function reconnect() {
    const answer = await fetch(signedOut.dataset.url, { headers: { "HX-Request": "true" }, cache: "no-store" }).catch(() => null);
    const page = answer?.ok && new DOMParser().parseFromString(await answer.text(), "text/html");
    if (!page || page.getElementById("signed-out")?.dataset.user !== signedOut.dataset.user) {
      show(page || answer?.status === 401 ? signedOut : unreachable);
      return false;
    }
    const headers = page.body.getAttribute("hx-headers");
    document.body.setAttribute("hx-headers", headers);
    for (const input of document.getElementsByName("csrfmiddlewaretoken")) input.value = JSON.parse(headers)["X-CSRFToken"];
    show(null);
    return true;
  }

  async function comeBack() {
    const wasCutOff = !(signedOut.hidden && unreachable.hidden);
    if (!wasCutOff && !unsavedForm()) return void (answeredAt = 0);
    if ((await reconnect()) && wasCutOff) unsavedForm()?.dispatchEvent(new Event("input"));
  }
  addEventListener("focus", comeBack);
  addEventListener("online", comeBack);

  // A refused POST would replace the page, so where there is doubt the form asks first.
  document.addEventListener("submit", async (event) => {
    const { target: form, submitter } = event;
    if (event.defaultPrevented || form.getAttribute("method")?.toLowerCase() !== "post" || !form.querySelector(FIELDS)) return;
    if (navigator.onLine !== false && Date.now() - answeredAt < TRUSTED_MS) return;
    if (form.dataset.reconnected) return;
    event.preventDefault();
    if (!(await reconnect())) return;
    form.dataset.reconnected = "yes";
    form.requestSubmit(submitter);
    delete form.dataset.reconnected;
  });
})();
