// What is being looked at. All of it lives in the URL, so a view can be reloaded, shared, and gone back to.

/** @typedef {{field: string, operator: string, value: string}} Filter */

/**
 * @typedef {object} State
 * @property {string} view "browse" or "routes"
 * @property {number} route its place in the config
 * @property {string[]} variables the values of the path's variables, in order
 * @property {number} page from 1
 * @property {number} size 0 for the format's default
 * @property {string[]} sort field names, with a minus for descending
 * @property {string} search
 * @property {Filter[]} filters
 */

/** @returns {State} */
export function readState() {
  const params = new URLSearchParams(location.search);
  /** @param {string} name */
  const whole = (name) => Math.max(0, Number.parseInt(params.get(name) ?? "", 10) || 0);
  return {
    view: params.get("view") === "routes" ? "routes" : "browse",
    route: whole("route"),
    variables: params.getAll("var"),
    page: whole("page") || 1,
    size: whole("size"),
    sort: params.getAll("sort"),
    search: params.get("q") ?? "",
    filters: params.getAll("field").map((field, index) => ({
      field,
      operator: params.getAll("op")[index] ?? "eq",
      value: params.getAll("value")[index] ?? "",
    })),
  };
}

/**
 * @param {State} state
 * @returns {string}
 */
export function urlOf(state) {
  const pairs = [
    ["view", state.view === "browse" ? "" : state.view],
    ["route", String(state.route)],
    ["page", state.page > 1 ? String(state.page) : ""],
    ["size", state.size ? String(state.size) : ""],
    ["q", state.search],
  ].filter(([, value]) => value !== "");
  return `?${new URLSearchParams([
    ...pairs,
    ...state.variables.map((value) => ["var", value]),
    ...state.sort.map((key) => ["sort", key]),
    ...state.filters.flatMap(({ field, operator, value }) => [["field", field], ["op", operator], ["value", value]]),
  ])}`;
}

/**
 * A click takes a column from ascending to descending to unsorted, and leaves the other keys as they are.
 * @param {string[]} sort
 * @param {string} field
 */
export function toggled(sort, field) {
  if (sort.includes(field)) {
    return sort.map((key) => (key === field ? `-${field}` : key));
  }
  return sort.includes(`-${field}`) ? sort.filter((key) => key !== `-${field}`) : [...sort, field];
}
