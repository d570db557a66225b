// The second of two clicks would find the login used up.
let sent = 0;
addEventListener("pageshow", () => { sent = 0; });
addEventListener("submit", event => {
  if (Date.now() - sent < 10000) event.preventDefault();
  else sent = Date.now();
});

const search = document.getElementById("search");
if (search) {
  const fold = text => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase().trim();
  const items = [...document.querySelectorAll("[data-names]")];
  const shown = () => items.filter(item => !item.hidden);
  const none = document.getElementById("none");
  search.addEventListener("input", () => {
    for (const item of items) item.hidden = !fold(item.dataset.names).includes(fold(search.value));
    none.textContent = shown().length ? "" : none.dataset.text;
  });
  search.addEventListener("keydown", event => {
    if (event.key === "Enter" && shown().length === 1) shown()[0].querySelector("button").click();
  });
  document.getElementById("finder").hidden = false;
}
