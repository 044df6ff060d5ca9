CALL n10s.onto.import.inline($triples, 'N-Triples', $config)
YIELD terminationStatus, extraInfo
RETURN terminationStatus AS status, extraInfo AS problem
