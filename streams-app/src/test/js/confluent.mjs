// Confluent's JavaScript serdes, for ClientsIT. Values are in hexadecimal.
//   confluent.mjs URL serialize TOPIC DESCRIPTOR_FILE JOB_JSON
//   confluent.mjs URL deserialize TOPIC VALUE
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

// The client is CommonJS, and must share its copy of the protobuf runtime.
const require = createRequire(import.meta.url);
const { createFileRegistry, createMutableRegistry, fromBinary, fromJsonString, toJsonString } =
  require("@bufbuild/protobuf");
const { FileDescriptorProtoSchema } = require("@bufbuild/protobuf/wkt");
const { ProtobufDeserializer, ProtobufSerializer, SchemaRegistryClient, SerdeType } =
  require("@confluentinc/schemaregistry");

const [url, action, topic, ...rest] = process.argv.slice(2);
const client = new SchemaRegistryClient({ baseURLs: [url] });

if (action === "serialize") {
  const file = fromBinary(FileDescriptorProtoSchema, readFileSync(rest[0]));
  const job = createFileRegistry(file, () => undefined).getMessage("NDD.Job");
  const serializer = new ProtobufSerializer(client, SerdeType.VALUE, {
    autoRegisterSchemas: true,
    registry: createMutableRegistry(job),
  });
  console.log((await serializer.serialize(topic, fromJsonString(job, rest[1]))).toString("hex"));
} else {
  const deserializer = new ProtobufDeserializer(client, SerdeType.VALUE, {});
  const message = await deserializer.deserialize(topic, Buffer.from(rest[0], "hex"));
  console.log(toJsonString(deserializer.fileRegistry.getMessage(message.$typeName), message));
}
