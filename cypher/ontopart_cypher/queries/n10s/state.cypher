RETURN EXISTS { (:_GraphConfig) } AS configured, NOT EXISTS { (:Resource) } AS empty
