import path from 'node:path';
import { statOf } from '../../support/disk.js';
import { formatOf, withExtension, type Job } from './plan.js';

/** Finds the source that a URL with an extension names, such as `@import "grid.sass"`. */
export class SourceIndex {
  private byName: Map<string, Job[]> | undefined;

  constructor(private readonly jobs: Job[]) {}

  find(url: string, importer: string): Job | undefined {
    if (formatOf(url) === undefined || /^(~|[a-z][\w+.-]*:|\/\/)/i.test(url)) return undefined;
    const namesakes = this.named(url);
    const spellings = [url, url.replace(/[^/]*$/, '_$&')];
    const beside = spellings.map((spelling) => path.resolve(path.dirname(importer), spelling)).find(statOf);
    if (beside) return namesakes.find(({ source }) => path.resolve(source) === beside);
    // It is found through a load path, and any folder of the tree may be one.
    const endings = spellings.map((spelling) => path.normalize(`/${spelling}`));
    return namesakes.find(({ source }) => endings.some((ending) => path.resolve(source).endsWith(ending)));
  }

  /** The URL under which `url` is found after the conversion. */
  rewrite(url: string, importer: string): string {
    const job = this.find(url, importer);
    return job ? withExtension(url, job.to) : url;
  }

  private named(url: string): Job[] {
    const nameOf = (file: string): string => path.basename(file).replace(/^_/, '');
    if (!this.byName) {
      this.byName = new Map();
      for (const job of this.jobs) {
        const name = nameOf(job.source);
        if (!this.byName.get(name)?.push(job)) this.byName.set(name, [job]);
      }
    }
    return this.byName.get(nameOf(url)) ?? [];
  }
}
