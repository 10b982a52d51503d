// Keeps one worker on the newest job.
import type { Answer, Job } from "./worker.js";

/** An outdated job may run this many milliseconds. Starting a new worker takes about as long. */
const PATIENCE = 400;

const source = JSON.parse(document.getElementById("worker")?.textContent ?? "") as string;
const WORKER_URL = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));

export class Runner {
  private worker = this.startWorker();
  private isBusy = false;
  private waiting: Job | undefined;
  private timer: number | undefined;

  constructor(private readonly onAnswer: (answer: Answer) => void) {}

  run(job: Job): void {
    if (this.isBusy) {
      this.waiting = job;
      clearTimeout(this.timer);
      this.timer = window.setTimeout(() => this.restart(), PATIENCE);
    } else {
      this.isBusy = true;
      this.worker.postMessage(job);
    }
  }

  private startWorker(): Worker {
    const worker = new Worker(WORKER_URL);
    worker.onmessage = ({ data }: MessageEvent<Answer>) => this.finish(data);
    worker.onerror = ({ message }) => this.finish({ error: message, warnings: [] });
    return worker;
  }

  /** LangChain's splitters cannot be aborted, so the whole worker has to go. */
  private restart(): void {
    this.worker.onmessage = null;
    this.worker.terminate();
    this.worker = this.startWorker();
    this.finish(undefined);
  }

  private finish(answer: Answer | undefined): void {
    const { waiting } = this;
    clearTimeout(this.timer);
    [this.isBusy, this.waiting] = [false, undefined];
    if (waiting !== undefined) this.run(waiting);
    else if (answer !== undefined) this.onAnswer(answer);
  }
}
