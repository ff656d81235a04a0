// What a client without Pagegate does: fetch, parse and sort. It prints its best warm time, and the first row's id.

import { sortByName } from "./data.mjs";

const times = [];
let first = 0;
for (let attempt = 0; attempt < 3; attempt++) {
  const start = performance.now();
  const rows = /** @type {import("./data.mjs").Row[]} */ (await (await fetch(process.argv[2])).json());
  first = sortByName(rows)[0].id;
  times.push(performance.now() - start);
}
console.log(`${Math.min(...times)} ${first}`);
