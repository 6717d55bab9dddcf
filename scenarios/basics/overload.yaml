# Every third job of "video" runs long. Try tasks.video.onMiss=continue and skip-next.
horizon: 60
tasks:
  - { name: audio, wcet: 2, period: 5 }
  - { name: video, execution: [4, 9, 4], period: 10, onMiss: abort }
