// Shows clashes while a student chooses. The server has worked out which options overlap.

const form = document.getElementById("choices");
const options = [...form.querySelectorAll("[data-overlaps]")];
const status = form.querySelector("[role=status]");

function showClashes() {
  let ends = 0; // Each clash between two chosen options is counted from both its ends.
  for (const option of options) {
    const overlapping = option.dataset.overlaps.split(" ").filter(Boolean).map((id) => document.getElementById(id));
    const names = overlapping.filter((other) => other.checked).map((other) => other.dataset.name);
    const label = option.closest(".pick");
    label.querySelector(".pick-clash").textContent = names.length ? `${form.dataset.clashesWith} ${names.join(", ")}` : "";
    label.classList.toggle("clashing", option.checked && names.length > 0);
    if (option.checked) ends += names.length;
  }
  status.textContent = ends ? `${form.dataset.some} ${ends / 2}` : form.dataset.none;
  status.classList.toggle("bad", ends > 0);
}

form.addEventListener("change", showClashes);
window.addEventListener("pageshow", showClashes); // A browser restores the ticks on the way back.
