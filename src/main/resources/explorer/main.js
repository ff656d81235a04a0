// Keeps the page in step with the URL: every action changes the URL, and the page is drawn from that.

import { Refusal, fetchOverview, fetchPage, messageOf, useToken } from "./api.js";
import { listen, pathOf, showControls, suggestFields, typedHeaders } from "./controls.js";
import { errorOf, showDetails } from "./details.js";
import { byId, find, onSubmit } from "./dom.js";
import { showOverview } from "./overview.js";
import { readState, toggled, urlOf } from "./state.js";
import { showPager, showRows } from "./table.js";

/** Counts drawings, so that a slow answer cannot overwrite a newer one. */
let latest = 0;

/** @param {Partial<import("./state.js").State>} changes */
function change(changes) {
  const url = urlOf({ ...readState(), ...changes });
  if (url !== location.search) {
    history.pushState(null, "", url);
  }
  void draw();
}

async function draw() {
  const turn = ++latest;
  const state = readState();
  byId("rows").setAttribute("aria-busy", "true");
  try {
    const overview = await fetchOverview();
    if (turn === latest) {
      showView(state.view);
      showOverview(overview, draw);
      if (state.view === "browse") {
        await browse(overview.routes, state, () => turn === latest);
      }
    }
  } catch (error) {
    if (turn === latest) {
      showFailure(error);
    }
  }
  if (turn === latest) {
    byId("rows").setAttribute("aria-busy", "false");
  }
}

/**
 * @param {import("./api.js").Route[]} routes
 * @param {import("./state.js").State} state
 * @param {() => boolean} isWanted
 */
async function browse(routes, state, isWanted) {
  const index = Math.min(state.route, routes.length - 1);
  const route = routes[index];
  showControls(routes, route, state, change);
  const path = pathOf(route, state.variables);
  if (path === null) {
    showNothing("Fill in the path, and press Load");
    showDetails(null);
    return;
  }
  const size = state.size || route.defaultSize;
  const { sort, search, filters } = state;
  /** @param {number} page */
  const ask = (page) => fetchPage({ route: index, path, headers: typedHeaders(), page, size, sort, search, filters });
  let number = state.page;
  let page = await ask(number);
  // Formats differ in how they say that a page is gone: with no rows, a 400 or a 404.
  if (number > 1 && (page.rows?.length === 0 || page.status === 400 || page.status === 404)) {
    number = 1;
    page = await ask(number);
  }
  if (!isWanted()) {
    return;
  }
  history.replaceState(null, "", urlOf({ ...state, page: number }));
  showDetails(page);
  if (!page.rows) {
    showError(errorOf(page));
    return;
  }
  showNothing(page.rows.length === 0 ? "No items found" : null, true);
  const columns = showRows(page.rows, sort, route.canSort ? (field) => change({ sort: toggled(sort, field), page: 1 }) : null);
  showPager({ page: number, size, total: page.total ?? 0 }, (target) => change({ page: target }));
  if (page.rows.length > 0) {
    suggestFields(route.fields.length > 0 ? route.fields : columns);
  }
}

/** @param {string} view "browse", "routes" or "sign-in" */
function showView(view) {
  for (const id of ["browse", "routes", "sign-in"]) {
    byId(id).hidden = id !== view;
  }
  for (const id of ["browse", "routes"]) {
    byId(`show-${id}`).ariaCurrent = id === view ? "page" : null;
  }
}

/**
 * @param {string | null} message shown in place of rows
 * @param {boolean} [keepTable] whether the table is about to be redrawn, which keeps the keyboard's place in it
 */
function showNothing(message, keepTable = false) {
  byId("error").hidden = true;
  byId("empty").hidden = message === null;
  byId("empty").textContent = message;
  if (!keepTable) {
    ["rows", "pager", "showing"].forEach((id) => byId(id).replaceChildren());
  }
}

/** @param {string} message */
function showError(message) {
  showNothing(null);
  byId("error").hidden = false;
  byId("error-message").textContent = message;
}

/** @param {unknown} error */
function showFailure(error) {
  if (error instanceof Refusal && (error.status === 401 || error.status === 403)) {
    showView("sign-in");
    byId("sign-in-message").textContent = error.status === 401 ? "This proxy's data needs its admin token." : error.message;
    byId("token").focus();
  } else {
    showView("browse");
    showDetails(null);
    showError(messageOf(error));
  }
}

listen(readState, change);
onSubmit("sign-in", () => {
  useToken(find("token", HTMLInputElement).value.trim());
  void draw();
});
byId("show-browse").addEventListener("click", () => change({ view: "browse" }));
byId("show-routes").addEventListener("click", () => change({ view: "routes" }));
addEventListener("popstate", draw);
void draw();
