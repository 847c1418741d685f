"""Runs a line's assignments and reports on them: python3 controller.py LINE"""

import sys
from datetime import datetime, timezone

from confluent_kafka import Consumer

from connection import BROKERS, PREFIX, send, serializer

if len(sys.argv) != 2:
    sys.exit(__doc__)
line_id = sys.argv[1]

waiting = {}  # By batch id: assignments that have not started.
running = {}  # By batch id: (assignment, when it will end).


def take(assignment):
    batch_id = assignment["batchId"]
    if assignment["type"] == "REVOKED":
        waiting.pop(batch_id, None)
    elif assignment["type"] == "ASSIGNED":
        earlier_parts = waiting.get(batch_id, {}).get("jobIds", [])
        waiting[batch_id] = assignment | {"jobIds": earlier_parts + assignment["jobIds"]}
        if assignment["part"] == assignment["parts"] and assignment["setupMillis"]:
            # A real controller has its machine ready by the start. Set-ups are not reported.
            machine, family = assignment["machineId"], assignment["family"]
            seconds = assignment["setupMillis"] / 1000
            print(f"machine {machine} needs {seconds:g} s to set up for {family}", flush=True)


def report(what, batch, time):
    names = {name: batch[name] for name in ("lineId", "machineId", "batchId")}
    send("machine-reports", {"type": what, "time": time} | names)


def work(now):
    """A real controller starts its machine here, and asks it whether it has finished."""
    for batch_id, batch in list(waiting.items()):
        if batch["part"] == batch["parts"] and batch["start"] <= now:
            running[batch_id] = (waiting.pop(batch_id), now + (batch["end"] - batch["start"]))
            report("STARTED", batch, now)
    for batch_id, (batch, end) in list(running.items()):
        if end <= now:
            del running[batch_id]
            report("COMPLETED", batch, now)
            print(f"machine {batch['machineId']} ran {', '.join(batch['jobIds'])}", flush=True)


consumer = Consumer(
    {
        "bootstrap.servers": BROKERS,
        "group.id": f"controller-{line_id}",
        "auto.offset.reset": "earliest",
        # An uncommitted assignment may never have been made.
        "isolation.level": "read_committed",
    }
)
consumer.subscribe([f"{PREFIX}.assignments"])
try:
    while True:
        for message in consumer.consume(500, timeout=0.1):
            if message.error():
                print(message.error(), file=sys.stderr)
            elif (record := serializer.decode_message(message.value()))["lineId"] == line_id:
                take(record)
        work(datetime.now(timezone.utc))
except KeyboardInterrupt:
    consumer.close()
