import fc from "fast-check";
import { FIRST_SEED } from "../property/seeds.js";

fc.configureGlobal({ seed: FIRST_SEED });
