"""Submits jobs: python3 producer.py LINE SECONDS JOB..."""

import sys

from connection import send

if len(sys.argv) < 4:
    sys.exit(__doc__)
line_id, seconds, *job_ids = sys.argv[1:]

for job_id in job_ids:
    # Durations are milliseconds. Give a release or a due date as a datetime with a time zone.
    job = {
        "action": "SUBMIT",
        "lineId": line_id,
        "jobId": job_id,
        "processingMillis": round(float(seconds) * 1000),
        "family": "125C",  # A batch holds one family.
        "size": 40,  # In the unit of the ovens' capacity: here, boards.
        "attributes": {"recipe": "burn-in 125 °C"},
    }
    send("jobs", job)
    print("submitted", job_id)
