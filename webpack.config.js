import { node } from "./scripts/webpack-node.js";

export default [node];
