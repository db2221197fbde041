// One suite, in this process. Run it directly to pass flags to Node: node --cpu-prof bench/run-suite.js json
import { figureTable } from "./report/table.js";

const { measure } = await import(`./suites/${process.argv[2]}.js`);
const figures = await measure();
if (process.send) process.send(figures);
else console.log(figureTable(figures));
