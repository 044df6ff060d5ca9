// IGNORE gives the plain names: Class, SCO, label.
CALL n10s.graphconfig.init({handleVocabUris: 'IGNORE'}) YIELD param
RETURN count(param) AS settings
