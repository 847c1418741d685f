// Submits jobs: node producer.js LINE SECONDS JOB...
import { producer, send } from './connection.js';

const [lineId, seconds, ...jobIds] = process.argv.slice(2);
if (jobIds.length === 0) {
  console.error('usage: node producer.js LINE SECONDS JOB...');
  process.exit(2);
}

await producer.connect();
for (const jobId of jobIds) {
  // Times and durations are milliseconds. Fields that are left out take the schema's defaults.
  await send('jobs', {
    action: 'SUBMIT',
    lineId,
    jobId,
    processingMillis: Math.round(seconds * 1000),
    family: '125C', // A batch holds one family.
    size: 40, // In the unit of the ovens' capacity: here, boards.
    attributes: { recipe: 'burn-in 125 °C' },
  });
  console.log(`submitted ${jobId}`);
}
await producer.disconnect();
