/** The choice that at least two thirds of the votes are for. Less would be a guess. */
export function clearWinner(votes: readonly string[]): string | undefined {
  const counts = new Map<string, number>();
  for (const vote of votes) counts.set(vote, (counts.get(vote) ?? 0) + 1);
  return [...counts].find(([, count]) => count * 3 >= votes.length * 2)?.[0];
}
