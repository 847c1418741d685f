// Runs a line's assignments and reports on them: node controller.js LINE
import { setTimeout as sleep } from 'node:timers/promises';
import { deserializer, kafka, producer, send, topicOf } from './connection.js';

const [lineId] = process.argv.slice(2);
if (!lineId) {
  console.error('usage: node controller.js LINE');
  process.exit(2);
}

// The jobs of each batch that is assigned but not yet started.
const waiting = new Map();

function take(assignment) {
  const { type, batchId, jobIds, part, parts } = assignment;
  if (type === 'REVOKED') {
    waiting.delete(batchId);
  } else if (type === 'ASSIGNED') {
    waiting.set(batchId, [...(waiting.get(batchId) ?? []), ...jobIds]);
    if (part === parts) run(assignment); // Not awaited: a revocation may come before the start.
  }
}

async function run({ machineId, batchId, start, end, family, setupMillis }) {
  const report = (type) =>
    send('machine-reports', { type, lineId, machineId, batchId, time: Date.now() });

  if (setupMillis > 0) {
    // A real controller has its machine ready by the start. Set-ups are not reported.
    console.log(`machine ${machineId} needs ${setupMillis / 1000} s to set up for ${family}`);
  }
  await sleep(Math.max(0, start - Date.now()));
  const jobIds = waiting.get(batchId);
  if (!waiting.delete(batchId)) return;
  await report('STARTED');
  await sleep(end - start); // A real controller runs its machine here.
  await report('COMPLETED');
  console.log(`machine ${machineId} ran ${jobIds.join(', ')}`);
}

const topic = topicOf('assignments');
// An uncommitted assignment may never have been made.
const consumer = kafka.consumer({ groupId: `controller-${lineId}`, readUncommitted: false });
await producer.connect();
await consumer.connect();
// Unless it signs off, Kafka keeps the next controller of this line waiting for half a minute.
process.once('SIGINT', () => consumer.disconnect().finally(() => process.exit()));
await consumer.subscribe({ topic, fromBeginning: true });
await consumer.run({
  eachMessage: async ({ message }) => {
    const assignment = await deserializer.deserialize(topic, message.value);
    if (assignment.lineId === lineId) take(assignment);
  },
});
