"""What the producer and the controller share: Kafka through librdkafka, and Confluent's Avro."""

import os

from confluent_kafka import KafkaException, Producer
from confluent_kafka.avro import CachedSchemaRegistryClient, MessageSerializer

BROKERS = os.environ.get("OVENBIRD_BOOTSTRAP_SERVERS", "127.0.0.1:9092")
REGISTRY = os.environ.get("OVENBIRD_SCHEMA_REGISTRY_URL", "http://127.0.0.1:8081")
PREFIX = os.environ.get("OVENBIRD_TOPIC_PREFIX", "ovenbird")

registry = CachedSchemaRegistryClient({"url": REGISTRY})
serializer = MessageSerializer(registry)
producer = Producer({"bootstrap.servers": BROKERS, "enable.idempotence": True})


def send(name, event):
    """Writes an event with its topic's latest schema, and returns once Kafka has it."""
    topic = f"{PREFIX}.{name}"
    schema_id, schema, _ = registry.get_latest_schema(f"{topic}-value")
    # Python's Avro writer does not fill in the schema's defaults by itself.
    defaults = {field.name: field.default for field in schema.fields if field.has_default}
    value = serializer.encode_record_with_schema_id(schema_id, defaults | event)
    producer.produce(topic, value, key=event["lineId"], on_delivery=_raise_failure)
    producer.flush()


def _raise_failure(error, _message):
    if error:
        raise KafkaException(error)
