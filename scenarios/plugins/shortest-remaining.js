// Shortest remaining time first, as a policy of one's own.
export default function shortestRemaining({ kernel }) {
  const remaining = (job) => job.declared - job.executed;
  return {
    // The job with the smallest key runs.
    key: remaining,
    // A job's key falls as it computes.
    elapsed(time, job) {
      if (job && !job.isHandler) kernel.dispatcher.setUrgency(job, job.ownBand, remaining(job));
    },
  };
}
