import type { Project } from "../compiler/project.js";
import type { Services } from "../compiler/worker.js";
import type { Problem } from "../problem.js";
import type { Frame } from "../sandbox/protocol.js";
import type { Compiler } from "./compiler.js";

type Product = "check" | "build" | "code" | "diagrams";

/** One version of the grammar. What the compiler makes of it is kept while the input and the view change. */
export class Compilation {
  readonly #compiler: Compiler;
  readonly #project: Project;
  readonly #lifetime = new AbortController();
  readonly #products = new Map<Product, Promise<unknown>>();

  constructor(compiler: Compiler, project: Project) {
    this.#compiler = compiler;
    this.#project = project;
  }

  get<Name extends Product>(name: Name): Promise<ReturnType<Services[Name]>> {
    if (!this.#products.has(name))
      this.#products.set(name, this.#compiler.ask<Product>(this.#lifetime.signal, name, this.#project));
    return this.#products.get(name) as Promise<ReturnType<Services[Name]>>;
  }

  locate(message: string, frames: Frame[]): Promise<Problem> {
    return this.#compiler.ask(this.#lifetime.signal, "locate", this.#project, message, frames);
  }

  cancel(): void {
    this.#lifetime.abort();
  }
}
