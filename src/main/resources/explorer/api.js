// The admin port's data. The token and typed headers stay in memory, and never reach the URL or storage.

/**
 * @typedef {object} Route
 * @property {string} name
 * @property {string} path
 * @property {boolean} enabled
 * @property {string} format
 * @property {string[]} whenHeaders
 * @property {number} defaultSize
 * @property {number} maxSize
 * @property {boolean} canSort
 * @property {boolean} canSearch
 * @property {string[]} operators
 * @property {string[]} fields
 * @property {number} lookups
 * @property {number} hits
 * @property {number} lists
 * @property {number} rows
 * @property {number} bytes
 */

/** @typedef {{memoryUsed: number, memoryLimit: number, routes: Route[]}} Overview */
/** @typedef {{field: string, kind: string, text: string}} Cell */

/**
 * @typedef {object} Page
 * @property {number} status
 * @property {string[]} headers
 * @property {string} cacheStatus
 * @property {string} body
 * @property {string} curl
 * @property {number} micros
 * @property {number} pageBytes
 * @property {Cell[][]} [rows] missing if the answer is not a page
 * @property {number} [total]
 * @property {number} [listBytes]
 */

export class Refusal extends Error {
  /**
   * @param {number} status
   * @param {string} message
   */
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

let token = "";

/** @param {string} value */
export function useToken(value) {
  token = value;
}

/**
 * @param {string} path
 * @param {RequestInit} [options]
 */
async function call(path, options) {
  const response = await fetch(path, { ...options, headers: token ? { Authorization: `Bearer ${token}` } : {} });
  const answer = await response.json().catch(() => ({ error: `The admin port answered ${response.status}` }));
  if (!response.ok) {
    throw new Refusal(response.status, answer.error);
  }
  return answer;
}

/** @returns {Promise<Overview>} */
export function fetchOverview() {
  return call("api/routes");
}

/**
 * @param {object} wanted
 * @returns {Promise<Page>}
 */
export function fetchPage(wanted) {
  return call("api/page", { method: "POST", body: JSON.stringify(wanted) });
}

/**
 * @param {string | null} route null for every route
 * @returns {Promise<{lists: number}>}
 */
export function purge(route) {
  return call(`../cache/purge${route === null ? "" : `?route=${encodeURIComponent(route)}`}`, { method: "POST" });
}

/** @param {unknown} error */
export function messageOf(error) {
  return error instanceof Refusal ? error.message : "The admin port cannot be reached";
}
