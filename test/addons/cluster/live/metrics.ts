/** Spark's own account of the Connect application. */
export async function metrics(restUrl: string, what: string) {
  return (await (await fetch(`${restUrl}/${what}`)).json()) as Record<string, never>[];
}

export async function tasksByExecutor(restUrl: string): Promise<number[]> {
  const executors = await metrics(restUrl, 'executors');
  return executors.filter(({ id }) => id !== 'driver').map(({ completedTasks }) => completedTasks);
}
