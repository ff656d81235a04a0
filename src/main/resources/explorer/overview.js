// Every route's hit rate and memory, and purging.

import { messageOf, purge } from "./api.js";
import { button, byId, bytes, counted, element, find, refill } from "./dom.js";

/**
 * @param {import("./api.js").Overview} overview
 * @param {() => void} reload
 */
export function showOverview(overview, reload) {
  /** @param {string | null} route */
  const purgeAndReload = async (route) => {
    byId("purged").textContent = await purge(route).then(({ lists }) => `Lists purged: ${counted(lists)}`, messageOf);
    reload();
  };
  const meter = find("memory", HTMLMeterElement);
  meter.max = overview.memoryLimit;
  meter.value = overview.memoryUsed;
  byId("memory-text").textContent = `Memory: ${bytes(overview.memoryUsed)} of ${bytes(overview.memoryLimit)}`;
  byId("purge-all").onclick = () => purgeAndReload(null);

  const head = element(
    "tr",
    {},
    ...["Route", "Path", "Format"].map((name) => element("th", { scope: "col" }, name)),
    ...["Lookups", "Hit rate", "Lists held", "Rows", "Size", "Cache"].map((name) => element("th", { scope: "col", class: "number" }, name)),
  );
  const rows = overview.routes.map((route, index) => {
    const rate = route.lookups === 0 ? "–" : `${Math.round((100 * route.hits) / route.lookups)}%`;
    const figures = [counted(route.lookups), rate, counted(route.lists), counted(route.rows), bytes(route.bytes)];
    const labels = { "aria-label": `Purge ${route.name}`, "data-key": String(index) };
    const purgeButton = button("Purge", labels, () => purgeAndReload(route.name));
    return element(
      "tr",
      {},
      ...[route.enabled ? route.name : `${route.name} (disabled)`, route.path, route.format].map((text) => element("td", {}, text)),
      ...[...figures, purgeButton].map((figure) => element("td", { class: "number" }, figure)),
    );
  });
  refill(byId("overview"), [element("thead", {}, head), element("tbody", {}, ...rows)]);
}
