// Says which policy `nachos shell --lab .` boots on. The grader tries all three, whatever stands here.
import policy from "./fifo.ts";

export default policy;
