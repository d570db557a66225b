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

// The browser's own way to a wallet also reaches one on another device. If it fails, the next click follows the link.
const walletLink = document.getElementById("wallet-link");
const protocol = "openid4vp-v1-signed";
const isMock = walletLink?.protocol === "http:";
const canAsk = window.DigitalCredential && (DigitalCredential.userAgentAllowsProtocol?.(protocol) ?? true);
if (walletLink && canAsk && !isMock) {
  walletLink.addEventListener("click", async event => {
    event.preventDefault();
    const form = document.getElementById("wallet-answer");
    try {
      const requests = [{ protocol, data: { request: form.dataset.request } }];
      const { data } = await navigator.credentials.get({ mediation: "required", digital: { requests } });
      const { response } = typeof data === "string" ? JSON.parse(data) : data;
      if (!response) throw new Error("the wallet has answered with an error");
      form.elements.response.value = response;
      form.submit();
    } catch {
      document.getElementById("wallet-retry").hidden = false;
    }
  }, { once: true });
}
