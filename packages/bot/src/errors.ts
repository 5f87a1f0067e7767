/** Git or GitHub refused or failed. The message is for the user, and holds no token. */
export class BotError extends Error {}

/** The bot cannot run as it was asked to. Nothing has been published when it is thrown. */
export class SetupError extends BotError {}

/** Text from git or a server, without the token and without the password of any URL. */
export function redact(text: string, token: string | undefined): string {
  const bare = text.replace(/(\bhttps?:\/\/)[^\s/]*@/g, "$1");
  if (token === undefined) return bare;
  return bare.replaceAll(token, "***").replaceAll(btoa(`x-access-token:${token}`), "***");
}
