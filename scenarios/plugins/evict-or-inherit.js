// A more urgent job restarts a holder that has barely begun. Otherwise it waits and lends its priority.
export default ({ locks }) => ({
  inherits: true,
  restarts: true,
  requested(job, lock) {
    const [section] = lock.sections;
    if (section === undefined || job.task.priority <= section.job.task.priority) return;
    if (section.progress < job.task.wcet) locks.evict(section, job);
  },
});
