meta:
  id: dominate
  title: Dominate
  endian: be
  encoding: ISO-8859-1
  -dgmtap:
    ports: [tcp/8822]
    recognise: >-
      from_client ? element_count == 4 and opcode.value == opcodes::login :
      element_count == 1 and opcode.value == opcodes::start or element_count == 2 and opcode.value == opcodes::queue
    type: "element_count == 0 ? opcodes::empty : opcode.value"
    summary: "{client_parameters}{server_parameters}"
    hide: [outline]
doc: One message, which is a list of typed elements. The first is the opcode, and the others are its parameters.
params:
  - {id: from_client, type: bool}
seq:
  - {id: element_count, type: u4, valid: {max: 4096}, doc: "The number of elements, the opcode included."}
  - {id: opcode, type: opcode, if: element_count > 0}
  # A message has no size. Its end is found from the elements' own types, so that a wrong parameter cannot hide it.
  - id: outline
    type: "element_outline(_index == 0 ? 0 : outline[_index - 1].end)"
    repeat: expr
    repeat-expr: element_count - 1
    if: element_count > 1
instances:
  client_parameters:
    pos: 9
    size: "element_count > 1 ? outline.last.end : 0"
    if: element_count > 0 and from_client
    type:
      switch-on: opcode.value
      cases:
        opcodes::login: login
        opcodes::watch: watch
        opcodes::part: no_parameters
        opcodes::ping: no_parameters
        opcodes::startmap: client_startmap
        opcodes::endmap: no_parameters
        opcodes::slot: client_slot
        _: unnamed_parameters
  server_parameters:
    pos: 9
    size: "element_count > 1 ? outline.last.end : 0"
    if: element_count > 0 and not from_client
    type:
      switch-on: opcode.value
      cases:
        opcodes::start: no_parameters
        opcodes::success: success
        opcodes::failure: failure
        opcodes::newuser: newuser
        opcodes::user: user
        opcodes::enduser: enduser
        opcodes::newgame: newgame
        opcodes::game: game
        opcodes::endgame: endgame
        opcodes::globchat: chat
        opcodes::gamechat: chat
        opcodes::whisper: chat
        opcodes::player: player
        opcodes::country: country
        opcodes::robot: robot
        opcodes::init: init
        opcodes::mask: mask
        opcodes::more: more
        opcodes::decide: decide
        opcodes::place: place
        opcodes::attack: attack
        opcodes::dice: dice
        opcodes::take: take
        opcodes::card: card_dealt
        opcodes::winner: winner
        opcodes::upgrade: no_parameters
        opcodes::exchange: exchange
        opcodes::exchanged: exchanged
        opcodes::end: no_parameters
        opcodes::defend: no_parameters
        opcodes::ping: no_parameters
        opcodes::clock: clock
        opcodes::closed: no_parameters
        opcodes::memberchat: chat
        opcodes::replace: replace
        opcodes::cardcount: cardcount
        opcodes::endplayer: endplayer
        opcodes::queue: queue
        opcodes::startmap: startmap
        opcodes::continentmap: continentmap
        opcodes::countrymap: countrymap
        opcodes::neighbourmap: neighbourmap
        opcodes::linemap: linemap
        opcodes::endmap: no_parameters
        opcodes::slot: slot
        opcodes::error: chat
        _: unnamed_parameters
types:
  element_outline:
    params:
      - {id: start, type: u4, doc: The offset among the parameters.}
    seq:
      - {id: tag, type: u1, valid: {max: 2}}
      - {id: word, type: u4, valid: {expr: tag == 0 or _ <= 0x1000000}}
      - {id: data, size: word, if: tag != 0}
    instances:
      end: {value: "start + 5 + (tag == 0 ? 0 : word)"}
  number:
    -dgmtap:
      show: value
    seq:
      - {id: tag, contents: [0]}
      - {id: value, type: s4}
  opcode:
    -dgmtap:
      show: value
    seq:
      - {id: tag, contents: [0]}
      - {id: value, type: s4, enum: opcodes}
  reason:
    -dgmtap:
      show: value
    seq:
      - {id: tag, contents: [0]}
      - {id: value, type: s4, enum: reasons}
  card:
    -dgmtap:
      show: value
    seq:
      - {id: tag, contents: [0]}
      - {id: value, type: s4, enum: cards}
  on_timeout:
    -dgmtap:
      show: value
    seq:
      - {id: tag, contents: [0]}
      - {id: value, type: s4, enum: timeout_actions}
  flag:
    -dgmtap:
      show: value
    seq:
      - {id: tag, contents: [0]}
      - {id: value, type: truth}
  truth:
    -dgmtap:
      show: is_set
    seq:
      - {id: word, type: u4}
    instances:
      is_set: {value: word != 0}
  string:
    -dgmtap:
      show: value
    seq:
      - {id: tag, contents: [1]}
      - {id: length, type: u4, doc: It counts the final zero byte.}
      - {id: value, type: str, size: length, pad-right: 0}
  binary:
    -dgmtap:
      show: value
    seq:
      - {id: tag, contents: [2]}
      - {id: length, type: u4}
      - {id: value, size: length}
  no_parameters:
    seq: []
  unnamed_parameters:
    doc: The specification does not give the parameters of this opcode from this side.
    -dgmtap:
      summary: "{elements}"
    seq:
      - {id: elements, type: element(_io.pos), repeat: eos, if: _io.size > 0}
  element:
    -dgmtap:
      summary: "{number}{string}{binary}"
      hide: [tag]
    params:
      - {id: start, type: u4}
    seq:
      - {id: number, type: number, if: tag == 0}
      - {id: string, type: string, if: tag == 1}
      - {id: binary, type: binary, if: tag == 2}
    instances:
      tag: {pos: start, type: u1}
  login:
    -dgmtap:
      summary: "{username} version={version}"
    seq:
      - {id: username, type: string}
      - {id: password, type: string}
      - {id: version, type: number, doc: "The protocol version, which is 2."}
  success:
    seq:
      - {id: nickname, type: string}
  failure:
    seq:
      - {id: reason, type: reason}
  newuser:
    seq:
      - {id: nickname, type: string}
      - {id: hostname, type: string}
  user:
    seq:
      - {id: nickname, type: string}
      - {id: rating, type: number}
      - {id: game_count, type: number}
      - {id: playing_game_id, type: number}
      - {id: watching_game_id, type: number}
      - {id: is_member, type: flag}
      - {id: smilie, type: string}
      - {id: unknown_1, type: number}
      - {id: unknown_2, type: number}
      - {id: level, type: number}
  enduser:
    seq:
      - {id: nickname, type: string}
  newgame:
    -dgmtap:
      summary: "game={game_id} {map_name} creator={creator}"
    seq:
      - {id: game_id, type: number}
      - {id: map_id, type: number}
      - {id: map_name, type: string}
      - {id: creator, type: string}
      - {id: place_before_attack, type: flag}
      - {id: capitals, type: flag}
      - {id: timeout, type: number}
      - {id: allow_same_host, type: flag}
      - {id: replace_lost, type: flag}
      - {id: increasing_cards, type: flag}
      - {id: hide_cards, type: flag}
      - {id: disable_whisper, type: flag}
      - {id: blind_map, type: flag}
      - {id: min_humans, type: number}
      - {id: min_rating, type: number}
      - {id: max_rating, type: number}
      - {id: allow_gifts, type: flag}
      - {id: inherit_cards, type: flag}
      - {id: on_timeout, type: on_timeout}
      - {id: same_level, type: flag}
      - {id: no_robots, type: flag}
  game:
    seq:
      - {id: game_id, type: number}
      - {id: operator, type: string}
      - {id: is_running, type: flag}
      - {id: client_count, type: number}
      - {id: player_count, type: number}
      - {id: robot_count, type: number}
      - {id: ghost_count, type: number}
  endgame:
    seq:
      - {id: game_id, type: number}
  chat:
    seq:
      - {id: nickname, type: string}
      - {id: text, type: string}
  player:
    seq:
      - {id: player_id, type: number}
      - {id: is_robot, type: flag}
      - {id: nickname, type: string}
  watch:
    seq:
      - {id: game_id, type: number}
  country:
    seq:
      - {id: country_id, type: number}
      - {id: owner_id, type: number}
      - {id: armies, type: number}
  robot:
    seq:
      - {id: nickname, type: string}
      - {id: creator, type: string}
      - {id: rating, type: number}
      - {id: game_count, type: number}
  init:
    seq:
      - {id: armies, type: number}
  mask:
    seq:
      - {id: mask, type: string}
      - {id: mask_kind, type: string}
  more:
    seq:
      - {id: player_id, type: number}
  decide:
    seq:
      - {id: player_id, type: number}
  place:
    seq:
      - {id: player_id, type: number}
      - {id: armies, type: number}
  attack:
    seq:
      - {id: from_country_id, type: number}
      - {id: to_country_id, type: number}
      - {id: dice_count, type: number}
  dice:
    seq:
      - {id: attacker_id, type: number}
      - {id: attack_die_1, type: number}
      - {id: attack_die_2, type: number}
      - {id: attack_die_3, type: number}
      - {id: defender_id, type: number}
      - {id: defend_die_1, type: number}
      - {id: defend_die_2, type: number}
  take:
    seq:
      - {id: from_country_id, type: number}
      - {id: to_country_id, type: number}
      - {id: min_armies, type: number}
  card_dealt:
    seq:
      - {id: card, type: card}
  winner:
    seq:
      - {id: player_id, type: number}
  exchange:
    seq:
      - {id: player_id, type: number}
  exchanged:
    seq:
      - {id: player_id, type: number}
      - {id: armies, type: number}
  clock:
    seq:
      - {id: seconds, type: number}
  replace:
    seq:
      - {id: player_id, type: number}
      - {id: nickname, type: string}
  cardcount:
    seq:
      - {id: player_id, type: number}
      - {id: card_count, type: number}
  endplayer:
    seq:
      - {id: player_id, type: number}
  queue:
    seq:
      - {id: position, type: number}
  startmap:
    -dgmtap:
      summary: "map={map_id} {map_name}"
    seq:
      - {id: map_id, type: number}
      - {id: map_name, type: string}
      - {id: creator, type: string}
      - {id: source, type: string}
      - {id: borders, type: binary}
  client_startmap:
    -dgmtap:
      summary: "{map_name}"
    seq:
      - {id: source, type: string}
      - {id: map_name, type: string}
      - {id: borders, type: binary}
  continentmap:
    seq:
      - {id: continent_id, type: number}
      - {id: name, type: string}
      - {id: bonus, type: number}
  countrymap:
    seq:
      - {id: country_id, type: number}
      - {id: name, type: string}
      - {id: continent_id, type: number}
      - {id: text_x, type: number}
      - {id: text_y, type: number}
      - {id: box_x, type: number}
      - {id: box_y, type: number}
      - {id: box_width, type: number}
      - {id: box_height, type: number}
  neighbourmap:
    seq:
      - {id: country_id, type: number}
      - {id: neighbour_id, type: number}
  linemap:
    seq:
      - {id: start_x, type: number}
      - {id: start_y, type: number}
      - {id: end_x, type: number}
      - {id: end_y, type: number}
  slot:
    seq:
      - {id: is_personal, type: flag}
      - {id: slot, type: number}
      - {id: map_id, type: number}
      - {id: map_name, type: string}
      - {id: creator, type: string}
  client_slot:
    seq:
      - {id: slot, type: number}
enums:
  opcodes:
    0: start
    1: login
    2: register
    3: success
    4: failure
    5: newuser
    6: user
    7: enduser
    8: newgame
    9: game
    10: endgame
    11: globchat
    12: gamechat
    13: whisper
    14: player
    15: join
    16: watch
    17: part
    18: country
    19: robot
    20: init
    21: mask
    22: more
    23: decide
    24: place
    25: attack
    26: dice
    27: take
    28: card
    29: winner
    30: upgrade
    31: exchange
    32: exchanged
    33: end
    34: armies
    35: startgame
    36: all
    37: capital
    38: defend
    39: move
    40: ping
    41: clock
    42: closed
    43: reject
    44: memberchat
    45: replace
    46: cardcount
    47: endplayer
    48: addmask
    49: removemask
    50: queue
    51: startmap
    52: continentmap
    53: countrymap
    54: neighbourmap
    55: linemap
    56: endmap
    57: slot
    58: error
    59: you
    60: option
    0x7fffffff: empty # A message without elements. This number is never sent.
  reasons:
    {0: invalid_nickname, 1: already_logged_on, 2: nickname_exists, 3: banned, 4: not_registered, 5: wrong_password}
  cards: {0: cavalry, 1: artillery, 2: infantry, 3: wildcard}
  timeout_actions: {0: kick, 1: kick_if_inactive, 2: end_turn}
