static_resources:
  listeners:
    gateway:
      filter_chains:
        '0':
          filters:
            envoy.filters.network.http_connection_manager:
              typed_config:
                xff_num_trusted_hops: 2
                early_header_mutation_extensions:
                  envoy.http.early_header_mutation.header_mutation:
                    typed_config:
                      mutations:
                        '9':
                          append:
                            header:
                              value: '%CEL(request.headers[''x-forwarded-for''].contains('':'') && (request.headers[''x-forwarded-for''].contains(''.'') || request.headers[''x-forwarded-for''].contains(''['')) ? re.extract(request.headers[''x-forwarded-for''], r''^(.*, *)?(?:([0-9.]+):\d+|\[([^\],]+)\](?::\d+)?)( *(?:,[^,]*){1})$'', r''\1\2\3\4'') : '''')%'
