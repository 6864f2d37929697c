import { node } from "./scripts/webpack-node.js";
import { preview, web } from "./scripts/webpack-web.js";

export default [node, web, preview];
