// The entity `c` with that $uri.
MATCH (store:OntopartStore), (c:Resource {uri: $uri})
