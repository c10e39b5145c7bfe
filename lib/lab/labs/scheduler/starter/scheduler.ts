// Says which policy `nachos shell --lab .` boots on. The grader tries both, whatever stands here.
import policy from "./priority.ts";

export default policy;
