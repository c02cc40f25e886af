function light(event, on) {
  const atom = event.target.closest(".atom");
  if (!atom) return;
  const same = atom.closest(".rule").querySelectorAll(`[data-atom="${atom.dataset.atom}"]`);
  for (const each of same) each.classList.toggle("lit", on);
}
document.addEventListener("mouseover", (event) => light(event, true));
document.addEventListener("mouseout", (event) => light(event, false));

for (const button of document.querySelectorAll(".text button")) {
  const caption = button.textContent;
  button.addEventListener("click", async () => {
    const source = button.parentElement.querySelector("pre");
    try {
      await navigator.clipboard.writeText(source.textContent);
      button.textContent = "Copied";
    } catch {
      // The browser keeps the clipboard from this page, so select the text instead.
      source.parentElement.open = true;
      getSelection().selectAllChildren(source);
      button.textContent = "Selected";
    }
    setTimeout(() => (button.textContent = caption), 1500);
  });
}
