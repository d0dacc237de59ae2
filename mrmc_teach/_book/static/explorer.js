// Swaps an explorer's pre-drawn frames as its controls move. The last control runs fastest.
"use strict";

for (const explorer of document.querySelectorAll(".explorer")) {
  const frames = JSON.parse(explorer.dataset.frames);
  const controls = [...explorer.querySelectorAll("input, select")];
  const image = explorer.querySelector("img");
  const fetched = new Map();

  const size = (control) =>
    control.type === "checkbox" ? 2 : control.options?.length ?? Number(control.max) + 1;
  const position = (control) =>
    control.type === "checkbox" ? Number(control.checked) : control.selectedIndex ?? Number(control.value);
  const frameAt = (positions) =>
    frames[positions.reduce((index, at, n) => index * size(controls[n]) + at, 0)];

  // Only the frames one step away are fetched ahead, so a page stays light.
  const fetchNeighbours = () => {
    controls.forEach((control, n) => {
      for (const step of [-1, 1]) {
        const positions = controls.map(position);
        positions[n] += step;
        if (positions[n] < 0 || positions[n] >= size(control)) continue;
        const [source] = frameAt(positions);
        if (!fetched.has(source)) fetched.set(source, Object.assign(new Image(), { src: source }));
      }
    });
  };

  const update = () => {
    const [source, readout] = frameAt(controls.map(position));
    image.src = image.parentElement.href = source;
    image.alt = explorer.querySelector(".explorer-readout").textContent = readout;
    for (const slider of controls.filter((control) => control.type === "range")) {
      const text = JSON.parse(slider.dataset.texts)[position(slider)];
      slider.setAttribute("aria-valuetext", text);
      slider.nextElementSibling.textContent = text;
    }
    fetchNeighbours();
  };

  explorer.addEventListener("input", update);
  explorer.addEventListener("pointerenter", fetchNeighbours);
  explorer.addEventListener("focusin", fetchNeighbours);
}
