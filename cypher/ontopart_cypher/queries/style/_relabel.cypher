// Gives `n` the labels that its `cluster`'s `colour` calls for. Without one, it has none of ours.
WITH n, CASE WHEN colour IS NULL THEN [] ELSE
          [$colours[colour - 1]]
          + CASE WHEN n.isAttractor = true THEN ['Attractor'] ELSE [] END
          + CASE WHEN n <> cluster AND n[$labelKey] IS NULL THEN ['Unlabelled'] ELSE [] END
        END AS wanted,
     CASE WHEN any(label IN labels(n) WHERE label IN $colours)
          THEN [label IN labels(n) WHERE label IN $colours + ['Attractor', 'Unlabelled']]
          ELSE [] END AS had
WITH n, [label IN wanted WHERE NOT label IN had] AS added,
     [label IN had WHERE NOT label IN wanted] AS removed
WHERE added + removed <> []
SET n:$(added)
REMOVE n:$(removed)
