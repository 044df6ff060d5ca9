// include explore/_in_topic
// include explore/_summaries
