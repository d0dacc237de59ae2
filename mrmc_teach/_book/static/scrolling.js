// Lets the keyboard reach anything that scrolls sideways: wide code, tables and formulas.
"use strict";

const markScrolling = () => {
  for (const element of document.querySelectorAll("article :is(div, pre, table, mjx-container)")) {
    const scrolls = /auto|scroll/.test(getComputedStyle(element).overflowX);
    if (scrolls && element.scrollWidth > element.clientWidth) element.tabIndex = 0;
  }
};

addEventListener("load", async () => {
  await window.MathJax?.startup?.promise;
  markScrolling();
});
addEventListener("resize", markScrolling);
addEventListener("toggle", markScrolling, true);
