import fc from 'fast-check';

// Every property sees the same cases on every run. SEED=n explores others.
fc.configureGlobal({ seed: Number(process.env.SEED ?? 20261221) });
