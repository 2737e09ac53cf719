// A search field with data-narrows="selector" hides those of the elements that lack a word typed into it.

const plain = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();

for (const field of document.querySelectorAll("[data-narrows]")) {
  field.hidden = false;
  field.addEventListener("keydown", (event) => {
    if (event.key === "Enter") event.preventDefault(); // It would send the form around the field.
  });
  field.addEventListener("input", () => {
    const words = plain(field.value).split(/\s+/);
    for (const item of document.querySelectorAll(field.dataset.narrows)) {
      const text = plain((item.querySelector("legend") ?? item).textContent);
      item.hidden = !words.every((word) => text.includes(word));
    }
  });
}
