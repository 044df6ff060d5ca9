// include explore/_classes
WHERE clusterId IS NOT NULL
// include explore/_summaries
