/** The compiler's worker, which keeps a long compilation from holding up the page. */
import * as services from "./services.js";

export type Services = typeof services;

export interface Question {
  service: keyof Services;
  args: unknown[];
}

export type Answer = { result: unknown } | { failure: string };

function answer({ service, args }: Question): Answer {
  try {
    return { result: (services[service] as (...args: unknown[]) => unknown)(...args) };
  } catch (error) {
    return { failure: String(error) };
  }
}

addEventListener("message", ({ data }: MessageEvent<Question>) => postMessage(answer(data)));
