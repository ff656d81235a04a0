// The table of rows and the pager under it.

import { button, byId, counted, element, refill } from "./dom.js";

/**
 * @param {import("./api.js").Cell[][]} rows
 * @param {string[]} sort
 * @param {((field: string) => void) | null} onSort null if the format cannot sort
 * @returns {string[]} the columns
 */
export function showRows(rows, sort, onSort) {
  const cells = rows.flat();
  const seen = [...new Set([...cells.map((cell) => cell.field), ...sort.map((key) => key.replace(/^-/, ""))])];
  // A null address needs no column of its own beside address.city.
  const columns = seen.filter((field) => !seen.some((other) => other.startsWith(`${field}.`)));
  const numeric = new Set(cells.filter((cell) => cell.kind === "number").map((cell) => cell.field));
  const head = element("tr", {}, ...columns.map((field) => heading(field, numeric.has(field), sort, onSort)));
  const body = rows.map((row) => element("tr", {}, ...columns.map((field) => cellOf(row.find((cell) => cell.field === field)))));
  refill(byId("rows"), [element("thead", {}, head), element("tbody", {}, ...body)]);
  return columns;
}

/**
 * @param {string} field
 * @param {boolean} numeric
 * @param {string[]} sort
 * @param {((field: string) => void) | null} onSort
 */
function heading(field, numeric, sort, onSort) {
  const cell = element("th", { scope: "col", class: numeric ? "number" : "" });
  const priority = sort.findIndex((key) => key === field || key === `-${field}`);
  let label = field || "value";
  if (priority >= 0) {
    const ascending = sort[priority] === field;
    cell.setAttribute("aria-sort", ascending ? "ascending" : "descending");
    label += ` ${ascending ? "↑" : "↓"}${sort.length > 1 ? priority + 1 : ""}`;
  }
  cell.append(onSort && field ? button(label, { "data-key": field }, () => onSort(field)) : label);
  return cell;
}

/** @param {import("./api.js").Cell | undefined} cell */
function cellOf(cell) {
  return cell ? element("td", { class: cell.kind, title: cell.text.slice(0, 500) }, cell.text) : element("td", {});
}

/**
 * @param {{page: number, size: number, total: number}} place
 * @param {(page: number) => void} onPage
 */
export function showPager({ page, size, total }, onPage) {
  const last = Math.max(1, Math.ceil(total / size));
  const range = `${counted((page - 1) * size + 1)} to ${counted(Math.min(page * size, total))}`;
  byId("showing").textContent = total === 0 ? "" : `Showing ${range} of ${counted(total)} items`;

  /**
   * @param {string} text
   * @param {number} target
   */
  const step = (text, target) => {
    const made = button(text, { "data-key": text }, () => onPage(target));
    made.disabled = target < 1 || target > last;
    return made;
  };
  const middle = Math.min(Math.max(page, 3), last - 2);
  const numbers = [...new Set([1, middle - 1, middle, middle + 1, last])].filter((each) => each >= 1 && each <= last);
  const controls = numbers.flatMap((number, index) => {
    const made = step(counted(number), number);
    if (number === page) {
      made.setAttribute("aria-current", "page");
    }
    return number > (numbers[index - 1] ?? 0) + 1 ? [element("span", { class: "faint" }, "…"), made] : [made];
  });
  refill(byId("pager"), [step("Previous", page - 1), ...controls, step("Next", page + 1)]);
}
