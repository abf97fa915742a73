meta:
  id: rtype
  title: R-Type
  endian: be
  bit-endian: be
  encoding: ISO-8859-1
  -dgmtap:
    ports: [tcp/4259, udp/4259]
    recognise: >-
      over_udp ? type == types::move and size == 9 or type == types::moved
      or type == types::object_modification and size == 17
      or type == types::object_creation and size > 17 and body.as<object_creation>.file_name >= "!"
      and body.as<object_creation>.file_name < "~" :
      type == types::auth and size <= 12 and first_word.length > 0 and first_word[0] >= 0x41 and first_word[0] <= 0x7a
    type: type
    summary: "{body}"
    hide: [header_byte, digits, digits_of_kind, first_word, is_from_client, listed_type]
doc: One packet. The specification names no byte order, and this description reads numbers as big-endian.
params:
  - {id: from_client, type: bool}
  - {id: over_udp, type: bool}
seq:
  - {id: size, type: u1, valid: {max: 254}, doc: The size of the data after the header.}
  - id: header
    type:
      switch-on: "digits_of_kind == 0x109 ? 4 : digits >> 8"
      cases: {0: connection_header, 1: room_header, 2: game_header, 3: unknown_header, 4: file_header}
  - id: body
    size: size
    type:
      switch-on: type
      cases:
        types::auth: login_only
        types::auth_ack: no_fields
        types::auth_error: text_only
        types::disconnect: disconnect
        types::join: room_only
        types::join_ack: no_fields
        types::join_error: text_only
        types::leave: room_only
        types::leave_ack: no_fields
        types::leave_error: text_only
        types::rooms: no_fields
        types::rooms_reply: rooms_only
        types::players: room_only
        types::players_reply: logins_only
        types::players_error: text_only
        types::ready: no_fields
        types::ready_reply: login_only
        types::ready_error: text_only
        types::player_info: player_info
        types::file_offer: file_offer
        types::file_wanted: no_fields
        types::file_present: no_fields
        types::file_data: data_only
        types::file_end: no_fields
        types::files_end: no_fields
        types::file_answer: no_fields
        types::start: no_fields
        types::start_ack: no_fields
        types::move: move
        types::moved: moved
        types::leave_game: move
        types::object_creation: object_creation
        types::object_modification: object_modification
        types::object_destruction: object_modification
        types::bullet_creation: bullet_creation
        types::bullet_modification: bullet_modification
        types::scoring: scoring
        types::game_over: no_fields
        types::level_over: no_fields
        types::alive: data_only
        types::starfield: data_only
        types::map: data_only
        types::game_starfield: data_only
        types::extension: data_only
        types::error: text_only
instances:
  header_byte: {pos: 1, type: u1}
  digits:
    doc: The type, the transaction and the sub-type, as three hex digits.
    value: (header_byte >> 6) * 0x100 + (header_byte & 0x3f)
  digits_of_kind:
    doc: The same without the transaction.
    value: digits & 0xf0f
  first_word: {pos: 2, size: size, terminator: 0x20}
  is_from_client:
    doc: Either side may send the first datagram, so over UDP the packet itself must tell.
    value: >-
      not over_udp ? from_client :
      digits == 0x210 ? size != 17 : digits == 0x202 or digits == 0x212 and size != 21
  listed_type:
    value: "(is_from_client ? 0x1000 : 0x2000) + digits"
    enum: types
  type:
    doc: Where the specification's prose and tables give different headers, both are accepted.
    value: >-
      is_from_client and digits == 0x009 ? types::disconnect :
      is_from_client and digits == 0x212 ? types::bullet_creation :
      listed_type == types::move and not over_udp ? types::leave_game :
      listed_type == types::file_data and size == 0 ? types::file_end :
      listed_type == types::ready_reply and first_word.length < size ? types::ready_error :
      digits_of_kind == 0x002 ? types::alive :
      digits_of_kind == 0x106 ? types::starfield :
      digits_of_kind == 0x107 ? types::map :
      digits_of_kind == 0x206 ? types::game_starfield :
      digits >= 0x300 or digits == 0x030 or digits == 0x130 or digits == 0x131 or digits == 0x133 or digits == 0x134
      ? listed_type :
      not is_from_client and (digits & 0x030) == 0x030 ? types::error :
      (digits & 0x00f) >= (digits < 0x100 ? 3 : digits < 0x200 ? 10 : 7) ? types::extension : listed_type
types:
  connection_header:
    seq:
      - {id: packet_type, type: b2, enum: packet_types}
      - {id: transaction, type: b2, enum: requests}
      - {id: sub_type, type: b4, enum: connection_sub_types}
  room_header:
    seq:
      - {id: packet_type, type: b2, enum: packet_types}
      - {id: transaction, type: b2, enum: requests}
      - {id: sub_type, type: b4, enum: room_sub_types}
  file_header:
    seq:
      - {id: packet_type, type: b2, enum: packet_types}
      - {id: transaction, type: b2, enum: changes}
      - {id: sub_type, type: b4, enum: room_sub_types}
  game_header:
    seq:
      - {id: packet_type, type: b2, enum: packet_types}
      - {id: transaction, type: b2, enum: changes}
      - {id: sub_type, type: b4, enum: game_sub_types}
  unknown_header:
    seq:
      - {id: packet_type, type: b2, enum: packet_types}
      - {id: transaction, type: b2, enum: requests}
      - {id: sub_type, type: b4}
  name:
    -dgmtap:
      show: text
    seq:
      - {id: text, type: strz, eos-error: false}
  no_fields:
    seq: []
  disconnect:
    seq:
      - {id: login, type: str, size-eos: true, pad-right: 0, if: _io.size > 0}
  login_only:
    -dgmtap:
      summary: "{login}"
    seq:
      - {id: login, type: str, size-eos: true, pad-right: 0}
  text_only:
    -dgmtap:
      summary: "{text}"
    seq:
      - {id: text, type: str, size-eos: true, pad-right: 0}
  room_only:
    -dgmtap:
      summary: "{room}"
    seq:
      - {id: room, type: str, size-eos: true, pad-right: 0}
  rooms_only:
    -dgmtap:
      summary: "{rooms}"
    seq:
      - {id: rooms, type: name, repeat: eos}
  logins_only:
    -dgmtap:
      summary: "{logins}"
    seq:
      - {id: logins, type: name, repeat: eos}
  player_info:
    seq:
      - {id: port, type: u2, doc: The UDP port of the game.}
      - {id: player_id, type: u4}
      - {id: login, type: str, size-eos: true, pad-right: 0}
  file_offer:
    seq:
      - {id: file_size, type: u4}
      - {id: file_name, type: str, size-eos: true, pad-right: 0}
  data_only:
    -dgmtap:
      summary: "{data}"
    seq:
      - {id: data, size-eos: true}
  move:
    seq:
      - {id: time_stamp, type: u4}
      - {id: player_id, type: u4}
      - {id: event, type: u1}
  moved:
    seq:
      - {id: time_stamp, type: u4}
      - {id: player_id, type: u4}
      - {id: x_position, type: s4}
      - {id: y_position, type: s4}
      - {id: direction, type: u1}
  object_creation:
    seq:
      - {id: time_stamp, type: u4}
      - {id: object_id, type: u4}
      - {id: x_position, type: s4}
      - {id: y_position, type: s4}
      - {id: direction, type: u1}
      - {id: file_name, type: str, size-eos: true, pad-right: 0}
  object_modification:
    seq:
      - {id: time_stamp, type: u4}
      - {id: object_id, type: u4}
      - {id: x_position, type: s4}
      - {id: y_position, type: s4}
      - {id: direction, type: u1}
  bullet_creation:
    seq:
      - {id: time_stamp, type: u4}
      - {id: local_id, type: u4}
      - {id: parent_id, type: u4}
      - {id: x_position, type: s4}
      - {id: y_position, type: s4}
      - {id: direction, type: u1}
      - {id: file_name, type: str, size-eos: true, pad-right: 0}
  bullet_modification:
    seq:
      - {id: time_stamp, type: u4}
      - {id: local_id, type: u4}
      - {id: object_id, type: u4}
      - {id: x_position, type: s4}
      - {id: y_position, type: s4}
      - {id: direction, type: u1}
  scoring:
    seq:
      - {id: player_id, type: u4}
      - {id: score, type: u4}
enums:
  # The digits are the sender (1 is the client, 2 the server), the type, the transaction and the sub-type.
  # A type with a sender of 0 is not found by its number.
  types:
    0x1000: auth
    0x2020: auth_ack
    0x2030: auth_error
    0x1001: disconnect
    0x1100: join
    0x2120: join_ack
    0x2130: join_error
    0x1101: leave
    0x2121: leave_ack
    0x2131: leave_error
    0x1102: rooms
    0x2112: rooms_reply
    0x1103: players
    0x2113: players_reply
    0x2133: players_error
    0x1104: ready
    0x2114: ready_reply
    0x2134: ready_error
    0x2115: player_info
    0x2109: file_offer
    0x1109: file_wanted
    0x1129: file_present
    0x2119: file_data
    0x0119: file_end
    0x2129: files_end
    0x1119: file_answer
    0x1108: start
    0x2128: start_ack
    0x1210: move
    0x2210: moved
    0x1220: leave_game
    0x2201: object_creation
    0x2211: object_modification
    0x2221: object_destruction
    0x1202: bullet_creation
    0x2212: bullet_modification
    0x2213: scoring
    0x2224: game_over
    0x2225: level_over
    0x0002: alive
    0x0106: starfield
    0x0107: map
    0x0206: game_starfield
    0x000f: extension
    0x203f: error
  packet_types: {0: connection, 1: room, 2: game}
  requests: {0: request, 1: reply, 2: ack, 3: error}
  changes: {0: creation, 1: modification, 2: destruction, 3: error}
  connection_sub_types: {0: auth, 1: disc, 2: alive}
  room_sub_types: {0: join, 1: leave, 2: rooms, 3: players, 4: ready, 5: id, 6: starfield, 7: map, 8: start, 9: file}
  game_sub_types: {0: event, 1: object, 2: bullet, 3: scoring, 4: gameover, 5: levelover, 6: starfield}
