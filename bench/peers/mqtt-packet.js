export { default } from "mqtt-packet";
