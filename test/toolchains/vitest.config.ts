// Tests that start other toolchains. They are too slow for `npm test`, so `npm run test:toolchains` runs them.
import base from "../../vitest.config.js";

export default { ...base, test: { ...base.test, include: ["test/toolchains/*.slow.ts"] } };
