// The forms around the table: route, path variables, search, filters and page size.

import { button, byId, element, find, onSubmit, refill } from "./dom.js";

/** @typedef {import("./state.js").State} State */
/** @typedef {import("./api.js").Route} Route */
/** @typedef {(changes: Partial<State>) => void} Change */

const SIZES = [10, 20, 50, 100];
const VARIABLE = /\{[^}]*\}|\*\*/g;
const SEARCH_DELAY_MS = 300;

/** @type {Record<string, string>} */
const SYMBOLS = { eq: "=", ne: "≠", lt: "<", lte: "≤", gt: ">", gte: "≥", nin: "not in", null: "is null" };

/** @param {string} operator */
function symbol(operator) {
  return SYMBOLS[operator] ?? operator.replace("_", " ");
}

/**
 * The route's path with its variables filled in, or null while one is missing.
 * @param {Route} route
 * @param {string[]} values
 */
export function pathOf(route, values) {
  const left = [...values];
  let complete = true;
  const path = route.path.replace(VARIABLE, (variable) => {
    const value = left.shift() ?? "";
    complete &&= value !== "";
    return variable === "**" ? value.replace(/^\//, "") : encodeURIComponent(value);
  });
  return complete ? path : null;
}

export function typedHeaders() {
  return find("headers", HTMLTextAreaElement).value.split("\n").filter((line) => line.trim() !== "");
}

/**
 * @param {() => State} current
 * @param {Change} change
 */
export function listen(current, change) {
  const route = find("route", HTMLSelectElement);
  const size = find("size", HTMLSelectElement);
  const search = find("search", HTMLInputElement);
  const field = find("filter-field", HTMLInputElement);
  const value = find("filter-value", HTMLInputElement);
  let timer = 0;
  const searchNow = () => {
    clearTimeout(timer);
    change({ search: search.value, page: 1 });
  };

  route.addEventListener("change", () => {
    change({ route: route.selectedIndex, variables: [], page: 1, size: 0, sort: [], search: "", filters: [] });
  });
  size.addEventListener("change", () => change({ size: Number(size.value), page: 1 }));
  search.addEventListener("input", () => {
    clearTimeout(timer);
    timer = setTimeout(searchNow, SEARCH_DELAY_MS);
  });
  onSubmit("search-form", searchNow);
  onSubmit("target", () => change({ variables: [...byId("variables").querySelectorAll("input")].map((input) => input.value), page: 1 }));
  onSubmit("filter-form", () => {
    const added = { field: field.value, operator: find("filter-operator", HTMLSelectElement).value, value: value.value };
    field.value = "";
    value.value = "";
    change({ filters: [...current().filters, added], page: 1 });
  });
  byId("refresh").addEventListener("click", () => change({}));
  byId("retry").addEventListener("click", () => change({}));
  byId("reset").addEventListener("click", () => change({ sort: [], search: "", filters: [], page: 1 }));
}

/**
 * @param {Route[]} routes
 * @param {Route} route
 * @param {State} state
 * @param {Change} change
 */
export function showControls(routes, route, state, change) {
  const names = routes.map((each) => (each.name === each.path ? each.path : `${each.name}  ·  ${each.path}`));
  fillSelect("route", names.map((name, index) => [String(index), name]), String(state.route));
  const size = state.size || route.defaultSize;
  const sizes = [...new Set([...SIZES.filter((each) => each <= route.maxSize), size])].sort((a, b) => a - b);
  fillSelect("size", sizes.map((each) => [String(each), String(each)]), String(size));
  const chosenOperator = find("filter-operator", HTMLSelectElement).value;
  fillSelect("filter-operator", route.operators.map((operator) => [operator, symbol(operator)]), chosenOperator);
  showVariables(route, state);

  const search = find("search", HTMLInputElement);
  if (document.activeElement !== search) {
    search.value = state.search;
  }
  byId("search-form").hidden = !route.canSearch;
  byId("filter-form").hidden = route.operators.length === 0;
  byId("reset").hidden = state.sort.length + state.filters.length + state.search.length === 0;
  const needed = route.whenHeaders.length > 0 ? ` This route needs ${route.whenHeaders.join(", ")}.` : "";
  byId("header-hint").textContent = `You see what a caller with these headers would see. They are not kept in the URL.${needed}`;
  find("header-box", HTMLDetailsElement).open ||= needed !== "";

  refill(byId("chips"), state.filters.map((filter, index) => {
    const text = `${filter.field} ${symbol(filter.operator)} ${filter.value}`;
    const remove = () => change({ filters: state.filters.filter((other) => other !== filter), page: 1 });
    return element("li", {}, button(`${text}  ×`, { "aria-label": `Remove the filter ${text}`, "data-key": String(index) }, remove));
  }));
}

/** @param {string[]} fields */
export function suggestFields(fields) {
  byId("fields").replaceChildren(...fields.map((field) => element("option", { value: field })));
}

/**
 * @param {Route} route
 * @param {State} state
 */
function showVariables(route, state) {
  const box = byId("variables");
  if (box.dataset.path !== route.path) {
    box.dataset.path = route.path;
    box.replaceChildren(...(route.path.match(VARIABLE) ?? []).map((variable) =>
      element("label", {}, variable === "**" ? "path" : variable.slice(1, -1), element("input", { required: "" }))));
  }
  box.querySelectorAll("input").forEach((input, index) => {
    input.value = state.variables[index] ?? "";
  });
}

/**
 * @param {string} id
 * @param {[string, string][]} options values and their labels
 * @param {string} chosen
 */
function fillSelect(id, options, chosen) {
  find(id, HTMLSelectElement).replaceChildren(...options.map(([value, label]) => new Option(label, value, false, value === chosen)));
}
