import { computed, signal } from "@preact/signals";
import { EngineWorker, sentenceOf, type Work } from "./EngineWorker.ts";

/** After so long, work can be stopped by the user, and gives way to a newer question. */
export const SLOW_MILLISECONDS = 500;

/** A question that is asked again whenever the program changes. Only the latest answer counts. */
export class Query<Result> {
  readonly result = signal<Result | undefined>(undefined);
  /** Why there is no result. */
  readonly failure = signal<string | undefined>(undefined);
  readonly isSlow = signal(false);
  readonly #isOverdue = signal(false);
  /** The result, unless a newer one has been awaited for so long that this one would mislead. */
  readonly freshResult = computed(() => (this.#isOverdue.value ? undefined : this.result.value));
  readonly #worker = new EngineWorker();
  #next: Work<Result> | undefined;
  #isAsking = false;

  ask(work: Work<Result>): void {
    this.#next = work;
    if (this.isSlow.peek()) this.#worker.stop();
    if (!this.#isAsking) void this.#askAll();
  }

  stop(): void {
    this.#worker.stop(new Error("Stopped. The next change to the program starts it again."));
  }

  async #askAll(): Promise<void> {
    this.#isAsking = true;
    for (let work = this.#next; work; work = this.#next) {
      this.#next = undefined;
      const timer = setTimeout(() => this.#becomeSlow(), SLOW_MILLISECONDS);
      await this.#worker.call(work).then(
        (result) => this.#answer(result, undefined),
        (error) => this.#answer(undefined, sentenceOf(error)),
      );
      clearTimeout(timer);
      this.isSlow.value = false;
    }
    this.#isAsking = false;
  }

  #becomeSlow(): void {
    this.#isOverdue.value = true;
    this.failure.value = undefined;
    if (this.#next) this.#worker.stop();
    else this.isSlow.value = true;
  }

  #answer(result: Result | undefined, failure: string | undefined): void {
    if (this.#next) return;
    this.result.value = result;
    this.failure.value = failure;
    this.#isOverdue.value = false;
  }
}
