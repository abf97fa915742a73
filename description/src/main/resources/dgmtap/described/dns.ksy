meta:
  id: dns
  title: DNS, with EDNS
  endian: be
  bit-endian: be
  encoding: UTF-8
  -dgmtap:
    ports: [udp/53, tcp/53]
    summary: "{message}"
    pairs:
      - request: not message.is_response
        reply: message.is_response
        key: message.id
        within: 10s
        optional: true # A server may drop a query, and so may the network.
doc: One DNS message, after RFC 1035, with the records of RFC 2782, 3596, 4034 and 6891.
params:
  - id: over_udp
    type: bool
seq:
  - id: length
    type: u2
    if: not over_udp
    valid:
      min: 12
  - id: message
    type: message
    size: "over_udp ? _io.size : length"
types:
  message:
    -dgmtap:
      type: 'is_response ? "response" : "query"'
      summary: 'id={id} {questions} {rcode if is_response} {"truncated" if truncated} {answers}'
      rules:
        - code: trailing-bytes
          when: not _io.eof
          says: has bytes after its last record
    seq:
      - id: id
        type: u2
      - id: is_response
        type: b1
      - id: opcode
        type: b4
        enum: opcodes
      - id: authoritative
        type: b1
      - id: truncated
        type: b1
      - id: recursion_desired
        type: b1
      - id: recursion_available
        type: b1
      - id: reserved
        type: b1
      - id: authentic_data
        type: b1
      - id: checking_disabled
        type: b1
      - id: rcode
        type: b4
        enum: rcodes
      - id: question_count
        type: u2
      - id: answer_count
        type: u2
      - id: authority_count
        type: u2
      - id: additional_count
        type: u2
      - id: questions
        type: question
        repeat: expr
        repeat-expr: question_count
        if: not (_io.eof and (truncated or rcode != rcodes::no_error))
        doc: A refusal may be the query's header alone, with its counts.
      - id: answers
        type: record
        repeat: expr
        repeat-expr: answer_count
        if: not truncated and not (_io.eof and rcode != rcodes::no_error)
      - id: authorities
        type: record
        repeat: expr
        repeat-expr: authority_count
        if: not truncated and not (_io.eof and rcode != rcodes::no_error)
      - id: additionals
        type: record
        repeat: expr
        repeat-expr: additional_count
        if: not truncated and not (_io.eof and rcode != rcodes::no_error)
      - id: rest
        size-eos: true
        if: (truncated or opcode == opcodes::stateful) and not _io.eof
        doc: A truncated message may end anywhere, so its records are not read.
  question:
    -dgmtap:
      summary: "{record_type} {name}"
    seq:
      - id: name
        type: name(0x4000)
      - id: record_type
        type: u2
        enum: record_types
      - id: record_class
        type: u2
        enum: classes
  record:
    -dgmtap:
      summary: "{record_type} {data}"
      varies: [ttl]
    seq:
      - id: name
        type: name(0x4000)
      - id: record_type
        type: u2
        enum: record_types
      - id: record_class
        type: u2
        enum: classes
        if: record_type != record_types::opt
      - id: ttl
        type: u4
        if: record_type != record_types::opt
        doc: In seconds.
      - id: edns
        type: edns
        if: record_type == record_types::opt
      - id: data_length
        type: u2
      - id: data
        size: data_length
        if: data_length > 0
        type:
          # Outside the Internet class, an A record is no IPv4 address.
          switch-on: >-
            record_type == record_types::a and record_class == classes::chaos ? record_types::null_data : record_type
          cases:
            record_types::a: ipv4
            record_types::aaaa: ipv6
            record_types::ns: host
            record_types::cname: host
            record_types::ptr: host
            record_types::dname: host
            record_types::mx: mail_exchange
            record_types::soa: start_of_authority
            record_types::txt: texts
            record_types::srv: service
            record_types::opt: options
            record_types::ds: delegation_signer
            record_types::rrsig: signature
            record_types::dnskey: public_key
  name:
    doc: A label and the rest of the name, a pointer to the rest, or the end.
    -dgmtap:
      show: dotted
    params:
      - id: limit
        type: u2
        doc: A pointer must point below this offset, so that pointers cannot form a loop.
    seq:
      - id: length
        type: u1
        valid:
          expr: _ < 64 or _ >= 0xc0
      - id: label
        type: str
        size: length
        if: length > 0 and length < 64
      - id: rest
        type: name(limit)
        if: length > 0 and length < 64
      - id: pointer
        type: u1
        if: length >= 0xc0
        valid:
          expr: (length - 0xc0) * 256 + _ < limit
    instances:
      target:
        io: _root.message._io
        pos: (length - 0xc0) * 256 + pointer
        type: name((length - 0xc0) * 256 + pointer)
        if: length >= 0xc0
      dotted:
        value: >-
          length == 0 ? "." : length >= 0xc0 ? target.dotted.as<str>
          : rest.length == 0 ? label : label + "." + rest.dotted.as<str>
  ipv4:
    -dgmtap:
      summary: "{address}"
      addresses: [address]
    seq:
      - id: address
        size-eos: true
        valid:
          expr: _.length == 4
  ipv6:
    -dgmtap:
      summary: "{address}"
      addresses: [address]
    seq:
      - id: address
        size-eos: true
        valid:
          expr: _.length == 16
  host:
    -dgmtap:
      summary: "{host}"
    seq:
      - id: host
        type: name(0x4000)
  mail_exchange:
    -dgmtap:
      summary: "{preference} {host}"
    seq:
      - id: preference
        type: u2
      - id: host
        type: name(0x4000)
  start_of_authority:
    -dgmtap:
      summary: "{host} {serial}"
    seq:
      - id: host
        type: name(0x4000)
      - id: mailbox
        type: name(0x4000)
      - id: serial
        type: u4
      - id: refresh
        type: u4
      - id: retry
        type: u4
      - id: expire
        type: u4
      - id: minimum_ttl
        type: u4
  texts:
    -dgmtap:
      summary: "{text}"
    seq:
      - id: text
        type: string
        repeat: eos
  string:
    -dgmtap:
      show: text
    seq:
      - id: length
        type: u1
      - id: text
        type: str
        size: length
  service:
    -dgmtap:
      summary: "{host}:{port}"
    seq:
      - id: priority
        type: u2
      - id: weight
        type: u2
      - id: port
        type: u2
      - id: host
        type: name(0x4000)
  edns:
    seq:
      - id: udp_payload_size
        type: u2
      - id: extended_rcode
        type: u1
      - id: version
        type: u1
      - id: dnssec_ok
        type: b1
      - id: reserved_flags
        type: b15
  options:
    seq:
      - id: options
        type: option
        repeat: eos
  option:
    -dgmtap:
      varies: [value]
    seq:
      - id: option
        type: u2
        enum: option_codes
      - id: length
        type: u2
      - id: value
        size: length
  delegation_signer:
    -dgmtap:
      summary: "key_tag={key_tag}"
    seq:
      - id: key_tag
        type: u2
      - id: algorithm
        type: u1
      - id: digest_type
        type: u1
      - id: digest
        size-eos: true
  signature:
    -dgmtap:
      summary: "{type_covered}"
    seq:
      - id: type_covered
        type: u2
        enum: record_types
      - id: algorithm
        type: u1
      - id: label_count
        type: u1
      - id: original_ttl
        type: u4
      - id: expiration
        type: u4
      - id: inception
        type: u4
      - id: key_tag
        type: u2
      - id: signer
        type: name(0x4000)
      - id: signature
        size-eos: true
  public_key:
    -dgmtap:
      summary: "key_flags={key_flags}"
    seq:
      - id: key_flags
        type: u2
      - id: key_protocol
        type: u1
      - id: algorithm
        type: u1
      - id: key
        size-eos: true
enums:
  opcodes:
    0: query
    1: inverse_query
    2: status
    4: notify
    5: update
    6: stateful
  rcodes:
    0: no_error
    1: format_error
    2: server_failure
    3: nxdomain
    4: not_implemented
    5: refused
    6: yxdomain
    7: yxrrset
    8: nxrrset
    9: not_authoritative
    10: not_in_zone
  classes:
    1: internet
    3: chaos
    4: hesiod
    254: none
    255: any
  record_types:
    1: a
    2: ns
    5: cname
    6: soa
    10: null_data
    12: ptr
    13: hinfo
    15: mx
    16: txt
    28: aaaa
    29: loc
    33: srv
    35: naptr
    39: dname
    41: opt
    43: ds
    44: sshfp
    46: rrsig
    47: nsec
    48: dnskey
    50: nsec3
    51: nsec3param
    52: tlsa
    59: cds
    60: cdnskey
    64: svcb
    65: https
    99: spf
    249: tkey
    250: tsig
    251: ixfr
    252: axfr
    255: any
    256: uri
    257: caa
  option_codes:
    3: nsid
    5: dau
    6: dhu
    7: n3u
    8: client_subnet
    9: expire
    10: cookie
    11: tcp_keepalive
    12: padding
    13: chain
    14: key_tag
    15: extended_error
