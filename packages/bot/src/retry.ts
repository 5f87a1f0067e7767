import { setTimeout as sleep } from "node:timers/promises";

/** How many times a request is repeated before the bot gives up. */
export const RETRIES = 3;
const LONGEST_WAIT_SECONDS = 15 * 60;
const TIMEOUT_SECONDS = 60;

/** Tells the user of something while the run goes on. */
export type Notify = (message: string) => void;

export interface Answer {
  readonly status: number;
  readonly headers: Headers;
  readonly text: string;
}

/**
 * The seconds to wait if an answer is a rate limit, by the rules in GitHub's "Rate limits for the
 * REST API". `retry` counts from 0. Octokit's throttling plugin follows them only in part: it does
 * not lengthen its wait, and passes over the reset time of a secondary limit.
 */
export function rateLimitWait(
  { status, headers, text }: Answer,
  retry: number,
): number | undefined {
  if (status !== 403 && status !== 429) return undefined;
  const seconds = (name: string): number => Number.parseInt(headers.get(name) ?? "", 10);
  // The reset time is by the server's clock, which this machine's need not match.
  const now = (Date.parse(headers.get("date") ?? "") || Date.now()) / 1000;
  const isSpent = seconds("x-ratelimit-remaining") === 0;
  const told = [
    seconds("retry-after") * 2 ** retry,
    isSpent ? Math.ceil(seconds("x-ratelimit-reset") - now) + 1 : NaN,
  ].filter((wait) => !Number.isNaN(wait));
  if (told.length > 0) return Math.max(1, ...told);
  return status === 429 || isSpent || /rate limit/i.test(text) ? 60 * 2 ** retry : undefined;
}

/** Waits before a request that failed on the server or on the way is sent again. */
export function backOff(retry: number, notify: Notify): Promise<void> {
  return wait(2 ** retry, "GitHub failed to answer", notify);
}

async function wait(seconds: number, cause: string, notify: Notify): Promise<void> {
  notify(`${cause}; trying again in ${seconds} s`);
  await sleep(seconds * 1000);
}

/**
 * A `fetch` that waits out rate limits and repeats failed requests. A POST may have taken effect
 * although it failed, so the caller decides whether to repeat it.
 */
export function patientFetch(
  notify: Notify,
): (url: string, init: RequestInit) => Promise<Response> {
  return async (url, init) => {
    for (let retry = 0; ; retry++) {
      const mayRepeat = retry < RETRIES && init.method !== "POST";
      const sent = await send(url, init).catch((error: unknown) => {
        if (!mayRepeat) throw error;
      });
      if (!sent || (sent.response.status >= 500 && mayRepeat)) {
        await backOff(retry, notify);
        continue;
      }
      const { response, text } = sent;
      const limit = rateLimitWait(
        { status: response.status, headers: response.headers, text },
        retry,
      );
      if (limit === undefined || retry === RETRIES) return response;
      if (limit > LONGEST_WAIT_SECONDS) {
        notify(`GitHub's rate limit lasts another ${Math.ceil(limit / 60)} minutes; not waiting`);
        return response;
      }
      await wait(limit, "GitHub's rate limit is reached", notify);
    }
  };
}

/** Reads the whole answer here, because Octokit mistakes a truncated body for an empty one. */
async function send(url: string, init: RequestInit): Promise<{ response: Response; text: string }> {
  const signal = AbortSignal.timeout(TIMEOUT_SECONDS * 1000);
  const response = await fetch(url, { ...init, signal });
  return { response, text: await response.clone().text() };
}
