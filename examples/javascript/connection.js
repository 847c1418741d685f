// What the producer and the controller share: Kafka, and Confluent's own Avro serializer.
import registryPackage from '@confluentinc/schemaregistry';
import kafkaPackage from 'kafkajs';

const { AvroDeserializer, AvroSerializer, SchemaRegistryClient, SerdeType } = registryPackage;
const { Kafka, Partitioners, logLevel } = kafkaPackage;
const {
  OVENBIRD_BOOTSTRAP_SERVERS: brokers = '127.0.0.1:9092',
  OVENBIRD_SCHEMA_REGISTRY_URL: registryUrl = 'http://127.0.0.1:8081',
  OVENBIRD_TOPIC_PREFIX: prefix = 'ovenbird',
} = process.env;

const registry = new SchemaRegistryClient({ baseURLs: [registryUrl] });
// Without useLatestVersion the serializer would invent a schema from each message.
const serializer = new AvroSerializer(registry, SerdeType.VALUE, { useLatestVersion: true });

export const deserializer = new AvroDeserializer(registry, SerdeType.VALUE, {});
export const kafka = new Kafka({ brokers: brokers.split(','), logLevel: logLevel.NOTHING });
export const producer = kafka.producer({ createPartitioner: Partitioners.DefaultPartitioner });
export const topicOf = (name) => `${prefix}.${name}`;

export async function send(name, event) {
  const topic = topicOf(name);
  const value = await serializer.serialize(topic, event);
  await producer.send({ topic, messages: [{ key: event.lineId, value }] });
}
